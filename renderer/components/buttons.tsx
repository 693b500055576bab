import type { LucideIcon } from "lucide-react";
import { Tooltip as Radix } from "radix-ui";
import type { ComponentProps, ReactElement, ReactNode } from "react";
import { useWords, type Words } from "../frame/text";
import { classes } from "./classes";

/** The child must take a ref and be focusable. */
export function Tooltip({ content, children }: { content: ReactNode; children: ReactElement }): ReactNode {
  return (
    <Radix.Root>
      <Radix.Trigger asChild>{children}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content className="tooltip" side="bottom" sideOffset={6} collisionPadding={8}>
          {content}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface ButtonProps extends ComponentProps<"button"> {
  readonly variant?: "normal" | "primary" | "quiet" | "danger" | "link";
  readonly icon?: LucideIcon;
}

export function Button({ variant = "normal", icon: Icon, className, children, ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className={classes("button", `button-${variant}`, className)} {...rest}>
      {Icon && <Icon size={14} aria-hidden />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<"button"> {
  readonly icon: LucideIcon;
  /** Its tooltip, and its name for screen readers. */
  readonly label: Words;
  readonly keys?: string;
  /** Makes it a toggle. */
  readonly pressed?: boolean;
}

export function IconButton({ icon: Icon, label, keys, pressed, className, ...rest }: IconButtonProps): ReactNode {
  const name = useWords()(label);
  const tip = (
    <>
      {name}
      {keys && <kbd>{keys}</kbd>}
    </>
  );
  return (
    <Tooltip content={tip}>
      <button
        type="button"
        className={classes("icon-button", className)}
        aria-label={name}
        aria-pressed={pressed}
        {...rest}
      >
        <Icon size={15} aria-hidden />
      </button>
    </Tooltip>
  );
}

/** An entry of the status bar; a button if it has `onClick`. */
export function StatusItem({
  icon: Icon,
  className,
  children,
  ...rest
}: Omit<ButtonProps, "variant" | "ref">): ReactNode {
  const Tag = rest.onClick ? "button" : "span";
  return (
    <Tag className={classes("status-item", className)} {...rest}>
      {Icon && <Icon size={13} aria-hidden />}
      {children}
    </Tag>
  );
}
