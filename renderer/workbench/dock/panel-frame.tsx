import type { IDockviewPanelProps } from "dockview-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { PanelVisible } from "../../frame";
import { ErrorBoundary } from "../error-boundary";

/** What every tab's content sits in. It is not drawn until it is first seen. */
export function PanelFrame({ api, children }: Pick<IDockviewPanelProps, "api"> & { children: ReactNode }): ReactNode {
  const [visible, setVisible] = useState(false);
  const [seen, setSeen] = useState(false);
  const frame = useRef<HTMLDivElement>(null);
  const scrolled = useRef(new Map<Element, { top: number; left: number }>());

  useEffect(() => {
    const update = (): void => {
      setVisible(api.isVisible);
      if (!api.isVisible) return;
      setSeen(true);
      // The dock takes a hidden or moving tab out of the page, which forgets how far it was scrolled.
      for (const [element, position] of scrolled.current) if (element.isConnected) element.scrollTo(position);
    };
    const soon = (): void => queueMicrotask(update);
    const subscriptions = [api.onDidVisibilityChange(soon), api.onDidGroupChange(soon), api.onDidActiveChange(soon)];
    update();
    return () => {
      for (const subscription of subscriptions) subscription.dispose();
    };
  }, [api]);

  useEffect(() => {
    const element = frame.current;
    const note = ({ target }: Event): void => {
      if (target instanceof Element) scrolled.current.set(target, { top: target.scrollTop, left: target.scrollLeft });
    };
    element?.addEventListener("scroll", note, { capture: true, passive: true });
    return () => element?.removeEventListener("scroll", note, { capture: true });
  }, []);

  return (
    <div ref={frame} className="panel" data-panel={api.id}>
      <PanelVisible value={visible}>
        <ErrorBoundary>{seen && children}</ErrorBoundary>
      </PanelVisible>
    </div>
  );
}
