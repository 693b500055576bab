/** A window that is not in sight draws no frames. */
const LONGEST_FRAME_MS = 200;

/** Settles when the page as it now stands has been drawn. */
export function afterFrame(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, LONGEST_FRAME_MS);
  });
}
