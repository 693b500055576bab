import { ChevronDown } from "lucide-react";
import { ToggleGroup } from "radix-ui";
import type { ComponentProps, ReactNode } from "react";
import { useWords, type Words } from "../frame/text";
import { classes } from "./classes";
import { memoByValue } from "./memo";

export interface Choice<Value> {
  readonly value: Value;
  readonly label: Words;
}

interface ChoiceProps<Value> {
  /** Its name for screen readers; it is not drawn. */
  readonly label: Words;
  readonly value: Value;
  readonly options: readonly Choice<Value>[];
  readonly disabled?: boolean;
  readonly className?: string;
  onChange(value: Value): void;
}

export const Select = memoByValue(function Select<Value>({
  label,
  value,
  options,
  disabled,
  className,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  const words = useWords();
  return (
    <span className={classes("select", className)}>
      <select
        aria-label={words(label)}
        title={words(label)}
        value={String(value)}
        disabled={disabled}
        onChange={(event) => onChange(options[event.target.selectedIndex].value)}
      >
        {options.map((option) => (
          <option key={String(option.value)} value={String(option.value)}>
            {words(option.label)}
          </option>
        ))}
      </select>
      <ChevronDown size={13} aria-hidden />
    </span>
  );
});

/** Two to five short choices, side by side. */
export const Segmented = memoByValue(function Segmented<Value>({
  label,
  value,
  options,
  disabled,
  className,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  const words = useWords();
  const choose = (chosen: string): void => {
    const option = options.find((each) => String(each.value) === chosen);
    if (option) onChange(option.value);
  };
  return (
    <ToggleGroup.Root
      type="single"
      className={classes("segmented", className)}
      aria-label={words(label)}
      value={String(value)}
      disabled={disabled}
      onValueChange={choose}
    >
      {options.map((option) => (
        <ToggleGroup.Item key={String(option.value)} value={String(option.value)}>
          {words(option.label)}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
});

interface InputProps extends Omit<ComponentProps<"input">, "onChange"> {
  /** Its name for screen readers; it is not drawn. */
  readonly label: Words;
  readonly mono?: boolean;
  readonly invalid?: boolean;
  onChange?(value: string): void;
  onEnter?(value: string): void;
}

export function Input({
  label,
  mono,
  invalid,
  className,
  onChange,
  onEnter,
  onKeyDown,
  ...rest
}: InputProps): ReactNode {
  return (
    <input
      className={classes("input", mono && "mono", className)}
      aria-label={useWords()(label)}
      aria-invalid={invalid}
      spellCheck={false}
      autoComplete="off"
      onChange={(event) => onChange?.(event.target.value)}
      onKeyDown={(event) => {
        // While Chinese is being composed, the keys belong to the input method.
        if (event.nativeEvent.isComposing) return;
        if (event.key === "Enter") onEnter?.(event.currentTarget.value);
        onKeyDown?.(event);
      }}
      {...rest}
    />
  );
}

interface CheckboxProps {
  readonly label: Words;
  readonly checked: boolean;
  readonly disabled?: boolean;
  readonly hideLabel?: boolean;
  onChange(checked: boolean): void;
}

export function Checkbox({ label, hideLabel, onChange, ...rest }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" onChange={(event) => onChange(event.target.checked)} {...rest} />
      <span className={classes(hideLabel && "visually-hidden")}>{useWords()(label)}</span>
    </label>
  );
}

/** A row of a form: a caption, its control, and a hint below. */
export function Field({ label, hint, children }: { label: Words; hint?: Words; children: ReactNode }): ReactNode {
  const words = useWords();
  return (
    <div className="field">
      <span className="field-label">{words(label)}</span>
      <div className="field-control">{children}</div>
      {hint && <span className="field-hint">{words(hint)}</span>}
    </div>
  );
}
