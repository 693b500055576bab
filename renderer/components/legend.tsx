import type { ComponentProps, CSSProperties, ReactNode } from "react";

const SERIES = 6;

/** A style that sets `--series` to one of the colours that tell things apart. */
export function seriesColour(index: number): CSSProperties {
  return { "--series": `var(--series-${(index % SERIES) + 1})` } as CSSProperties;
}

export function Legend({ children }: { children: ReactNode }): ReactNode {
  return <div className="legend">{children}</div>;
}

/** The class and style go to its swatch, which is filled with `--series`. */
export function LegendEntry({ children, ...swatch }: ComponentProps<"i">): ReactNode {
  return (
    <span>
      <i {...swatch} />
      {children}
    </span>
  );
}
