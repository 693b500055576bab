import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { useWords, type Words } from "../frame/text";
import { classes } from "./classes";

export type Tone = "neutral" | "accent" | "success" | "warning" | "danger";

/** The strip of controls at the top of a panel. */
export function Toolbar({ className, ...rest }: ComponentProps<"div">): ReactNode {
  return <div className={classes("toolbar", className)} {...rest} />;
}

/** Pushes what follows it to the far end. */
export function Spacer(): ReactNode {
  return <span className="spacer" />;
}

/** The scrolling rest of a panel, under its toolbar. */
export function PanelBody({ padded, className, ...rest }: ComponentProps<"div"> & { padded?: boolean }): ReactNode {
  // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
  return <div className={classes("panel-body", padded && "padded", className)} tabIndex={0} {...rest} />;
}

/** The line of facts at the foot of a panel. */
export function Footer({ className, ...rest }: ComponentProps<"div">): ReactNode {
  return <div className={classes("footer", className)} {...rest} />;
}

export function Section({
  title,
  aside,
  children,
}: {
  title: Words;
  aside?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="section">
      <header>
        <h3>{useWords()(title)}</h3>
        {aside}
      </header>
      {children}
    </section>
  );
}

export function Badge({ tone = "neutral", className, ...rest }: ComponentProps<"span"> & { tone?: Tone }): ReactNode {
  return <span className={classes("badge", `tone-${tone}`, className)} {...rest} />;
}

/** A tinted line of explanation across a panel. */
export function Banner({ tone = "accent", className, ...rest }: ComponentProps<"div"> & { tone?: Tone }): ReactNode {
  return <div className={classes("banner", `tone-${tone}`, className)} {...rest} />;
}

interface EmptyStateProps {
  readonly icon?: LucideIcon;
  readonly title: Words;
  /** What to do about it. */
  readonly hint?: Words;
  readonly children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, hint, children }: EmptyStateProps): ReactNode {
  const words = useWords();
  return (
    <div className="empty-state">
      {Icon && <Icon size={22} strokeWidth={1.5} aria-hidden />}
      <strong>{words(title)}</strong>
      {hint && <p>{words(hint)}</p>}
      {children}
    </div>
  );
}
