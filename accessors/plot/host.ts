import type * as Plot from "@observablehq/plot";

/** A picture as rows of red, green, blue and alpha bytes, from the top. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

export type FileFormat = "png" | "svg";

/** What drawing needs from its surroundings. Node and browsers each have an entry that supplies it. */
export interface Host {
  readonly Plot: Pick<
    typeof Plot,
    | "axisX"
    | "axisY"
    | "dot"
    | "frame"
    | "gridX"
    | "gridY"
    | "image"
    | "line"
    | "plot"
    | "rect"
    | "scale"
    | "text"
  >;
  readonly document: Document;
  /** The picture as the `data:` URL of a PNG. */
  embed(pixels: Pixels): string;
  save(figure: SVGSVGElement, path: string | URL, format: FileFormat, scale: number): Promise<void>;
}
