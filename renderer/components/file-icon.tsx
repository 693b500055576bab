import { Binary, BookOpen, File, FileCode, FileCog, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

const KINDS: readonly (readonly [RegExp, LucideIcon, string])[] = [
  [/\.(s|sx|asm|inc)$/i, FileCode, "--series-1"],
  [/\.(c|cpp|cc)$/i, FileCode, "--series-2"],
  [/\.(h|hpp)$/i, FileCode, "--series-4"],
  [/(makefile|\.(mk|lds?|scf|sct|mcp|uvproj))$/i, FileCog, "--series-3"],
  [/\.(json|ya?ml|ini)$/i, FileCog, "--text-muted"],
  [/\.(bin|elf|axf|hex|o|a)$/i, Binary, "--text-muted"],
  [/\.md$/i, BookOpen, "--text-muted"],
];

export function FileIcon({ path }: { path: string }): ReactNode {
  const [, Icon = File, colour = "--text-muted"] = KINDS.find(([pattern]) => pattern.test(path)) ?? [];
  return <Icon size={14} style={{ color: `var(${colour})` }} aria-hidden />;
}
