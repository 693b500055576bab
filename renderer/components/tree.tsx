import { ChevronRight } from "lucide-react";
import type { ComponentProps, KeyboardEvent, ReactNode } from "react";
import { useWords, type Words } from "../frame/text";
import { classes } from "./classes";

const INDENT_PX = 14;

/** Holds a flat list of `TreeRow`s. It is one tab stop, and the arrow keys move within it. */
export function Tree({ label, className, ...rest }: ComponentProps<"div"> & { label: Words }): ReactNode {
  return (
    <div
      role="tree"
      tabIndex={0}
      aria-label={useWords()(label)}
      className={classes("tree", className)}
      onKeyDown={moveFocus}
      {...rest}
    />
  );
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const rows = [...event.currentTarget.querySelectorAll<HTMLElement>("[role=treeitem]")];
  const at = rows.indexOf(event.target as HTMLElement);
  if (at < 0 && event.target !== event.currentTarget) return;
  const level = (row?: HTMLElement): number => Number(row?.getAttribute("aria-level"));
  const parent = rows.findLastIndex((row, index) => index < at && level(row) < level(rows[at]));
  const targets: Record<string, number> = {
    ArrowDown: at + 1,
    ArrowUp: at - 1,
    ArrowLeft: parent,
    Home: 0,
    End: rows.length - 1,
  };
  if (event.defaultPrevented || !(event.key in targets)) return;
  event.preventDefault();
  rows[targets[event.key]]?.focus();
}

interface TreeRowProps extends Omit<ComponentProps<"div">, "onToggle"> {
  readonly depth?: number;
  /** Leave it out for a leaf. */
  readonly expanded?: boolean;
  readonly selected?: boolean;
  onToggle?(): void;
  /** A click or Enter. Without it, they toggle. */
  onActivate?(): void;
}

export function TreeRow(props: TreeRowProps): ReactNode {
  const { depth = 0, expanded, selected, onToggle, onActivate = onToggle, ...div } = props;
  const { className, style, children, onKeyDown, ...rest } = div;
  const handleKey = (event: KeyboardEvent<HTMLDivElement>): void => {
    if (event.target !== event.currentTarget) return;
    if (event.key === "Enter" || event.key === " ") {
      event.preventDefault();
      onActivate?.();
    } else if (expanded !== undefined && event.key === (expanded ? "ArrowLeft" : "ArrowRight")) {
      event.preventDefault();
      onToggle?.();
    } else onKeyDown?.(event);
  };
  return (
    <div
      role="treeitem"
      tabIndex={-1}
      aria-level={depth + 1}
      aria-expanded={expanded}
      aria-selected={selected}
      className={classes("tree-row", className)}
      style={{ paddingLeft: 4 + depth * INDENT_PX, ...style }}
      onClick={(event) => {
        const onChevron = expanded !== undefined && (event.target as Element).closest(".tree-chevron");
        (onChevron ? onToggle : onActivate)?.();
      }}
      onKeyDown={handleKey}
      {...rest}
    >
      <span className="tree-chevron">{expanded !== undefined && <ChevronRight size={13} aria-hidden />}</span>
      {children}
    </div>
  );
}
