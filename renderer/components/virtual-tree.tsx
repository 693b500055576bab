import { useVirtualizer } from "@tanstack/react-virtual";
import { type ComponentProps, Fragment, type ReactNode, useEffect, useRef } from "react";
import type { Words } from "../frame/text";
import { Tree } from "./tree";

/** `--row-height`. */
const ROW_PX = 22;
const PADDING_PX = 4;

interface VirtualTreeProps<Row> extends Omit<ComponentProps<"div">, "children"> {
  readonly label: Words;
  readonly rows: readonly Row[];
  /** The key of a row to scroll to, once each time that it changes or appears. */
  readonly reveal?: string | null;
  rowKey(row: Row, index: number): string | number;
  children(row: Row): ReactNode;
}

/** A panel's scrolling `Tree` of any length: only the rows in view are drawn. */
export function VirtualTree<Row>({ rows, reveal, rowKey, children, ...rest }: VirtualTreeProps<Row>): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PX,
    paddingStart: PADDING_PX,
    paddingEnd: PADDING_PX,
    overscan: 12,
  });
  const revealed = useRef<typeof reveal>(null);
  useEffect(() => {
    if (reveal === revealed.current) return;
    const index = rows.findIndex((row, at) => rowKey(row, at) === reveal);
    if (index < 0 && reveal) return;
    revealed.current = reveal;
    if (index >= 0) list.scrollToIndex(index);
  });
  const shown = list.getVirtualItems();
  return (
    <Tree ref={scroller} className="panel-body" {...rest}>
      <div style={{ height: list.getTotalSize(), paddingTop: shown[0]?.start }}>
        {shown.map(({ index }) => (
          <Fragment key={rowKey(rows[index], index)}>{children(rows[index])}</Fragment>
        ))}
      </div>
    </Tree>
  );
}
