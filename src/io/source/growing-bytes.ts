/** A file in memory that is being written. */
export class GrowingBytes {
  size = 0;
  #buffer = new Uint8Array();

  resize(size: number): void {
    if (size > this.#buffer.length) {
      const larger = new Uint8Array(Math.max(size, 2 * this.#buffer.length));
      larger.set(this.#buffer.subarray(0, this.size));
      this.#buffer = larger;
    }
    this.#buffer.fill(0, size, this.size);
    this.size = size;
  }

  read(target: Uint8Array, position: number): void {
    target.set(this.#buffer.subarray(position, position + target.length));
  }

  write(bytes: Uint8Array, position: number): void {
    this.resize(Math.max(this.size, position + bytes.length));
    this.#buffer.set(bytes, position);
  }

  /** What was written, in a buffer of exactly its size. */
  finish(): Uint8Array<ArrayBuffer> {
    return this.#buffer.length === this.size ? this.#buffer : this.#buffer.slice(0, this.size);
  }
}
