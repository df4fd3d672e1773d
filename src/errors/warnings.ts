/** Something that did not stop the work, but that the user should know. */
export interface Warning {
  readonly code: string;
  readonly message: string;
}

export type WarningHandler = (warning: Warning) => void;

let handler: WarningHandler = ({ message }) => {
  console.warn(`dimwise: ${message}`);
};

/**
 * Replaces the handler that receives every warning, and returns the earlier one.
 *
 * @example
 * const earlier = setWarningHandler(({ code, message }) => log.warn(code, message));
 */
export function setWarningHandler(next: WarningHandler): WarningHandler {
  const earlier = handler;
  handler = next;
  return earlier;
}

/**
 * Sends a warning to the handler.
 *
 * @example
 * warn("SHORT_SIGNAL", "welch: nperseg 256 is cut to the 100 samples of time.");
 */
export function warn(code: string, message: string): void {
  handler({ code, message });
}
