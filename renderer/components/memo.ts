import { type ComponentType, memo, type ReactNode } from "react";

/**
 * Draws again only when a prop differs in value. Each answer of a view is a new copy, so `memo` alone would never skip.
 * Props must be plain data; a function or any other object is compared by identity.
 */
export function memoByValue<Component extends (props: never) => ReactNode>(component: Component): Component {
  // The cast keeps a generic component generic.
  return memo(component as unknown as ComponentType, sameValue) as unknown as Component;
}

export function sameValue(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!isPlain(a) || !isPlain(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => key in b && sameValue(a[key], b[key]));
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return Array.isArray(value) || (value instanceof Object && Object.getPrototypeOf(value) === Object.prototype);
}
