import { useEffect, useState } from "react";
import { call, useStatus } from "../../frame";

/** The lines of some source files, read again for each build. A file outside the lab has none. */
export function useSourceLines(files: readonly string[]): ReadonlyMap<string, readonly string[]> {
  const run = useStatus((status) => status.run);
  const [lines, setLines] = useState<ReadonlyMap<string, readonly string[]>>(new Map());
  const key = [...new Set(files)].sort().join("\n");
  useEffect(() => {
    let wanted = true;
    const read = async (path: string): Promise<[string, string[]]> => {
      const file = await call("files.read", { path }).catch(() => null);
      return [path, file?.kind === "text" ? file.text.split(/\r\n?|\n/) : []];
    };
    void Promise.all(key.split("\n").filter(Boolean).map(read)).then((all) => wanted && setLines(new Map(all)));
    return () => {
      wanted = false;
    };
  }, [key, run]);
  return lines;
}
