/** Project files as ADS and Keil write them, with only the parts that matter to a build. */

export interface AdsTarget {
  name: string;
  files: string[];
  linker?: string;
  compiler?: string;
  accessPaths?: string[];
}

const words = (...values: number[]) => Buffer.from(new Uint32Array(values).buffer);
const padded = (bytes: Buffer, length: number) => Buffer.concat([bytes], length);

/** `forgotten` are names that the project keeps although no target has them. */
export function adsProject(targets: AdsTarget[], forgotten: string[] = []): Buffer {
  const resources: { type: string; id: number; data: Buffer; nameId?: number }[] = [];
  const tables = { 0: [] as string[], 1000: [...forgotten] };
  const intern = (table: 0 | 1000, name: string) => tables[table].push(name);
  const entries = targets.map(({ name, files, linker = "", compiler = "", accessPaths = [] }, index) => {
    const id = index + 2;
    const members = files.map((file, i) => padded(words(0x2000000 + i, intern(1000, file)), 40));
    resources.push({ type: "mtpl", id, data: Buffer.concat(members.reverse()) });
    resources.push({ type: "mtlo", id, data: words(...files.map((_, i) => 0x2000000 + i)) });
    const panels = { Panel_for_armlink: linker, Panel_for_armcc: compiler, "Access Paths": accessPaths.join("\0") };
    for (const [title, options] of Object.entries(panels)) {
      resources.push({
        type: "pref",
        id: 77,
        nameId: intern(0, `${name}:${title}`),
        data: Buffer.from(`\x03\0${options}\n\0`),
      });
    }
    return padded(words(intern(1000, name), 0x10000 + id), 536);
  });
  resources.push({ type: "mtgl", id: 1000, data: Buffer.concat([words(targets.length), ...entries]) });
  for (const [id, names] of Object.entries(tables)) {
    const offsets = names.map((_, i) => names.slice(0, i).reduce((sum, name) => sum + Buffer.byteLength(name) + 1, 0));
    resources.push({ type: "mstr", id: Number(id), data: Buffer.from(`${names.join("\0")}\0`) });
    resources.push({
      type: "mstl",
      id: Number(id),
      data: Buffer.concat(offsets.map((offset, i) => words(offset, i + 1, 0))),
    });
  }
  let offset = 0x128;
  const directory = resources.map(({ type, id, data, nameId = 0 }) => {
    offset += data.length;
    return Buffer.concat([words(offset - data.length, data.length), Buffer.from(type).reverse(), words(id, nameId, 0)]);
  });
  const header = padded(Buffer.concat([Buffer.from("looc"), words(3, 0x128, 0, offset, 0, resources.length)]), 0x128);
  return Buffer.concat([header, ...resources.map(({ data }) => data), ...directory]);
}

/** `options` is XML inside the target. A file whose name starts with `!` is left out of the build. */
export function keilProject(files: string[], options: string): string {
  const members = files.map((path) => {
    const excluded = path.startsWith("!") ? "<FileOption><IncludeInBuild>0</IncludeInBuild></FileOption>" : "";
    return `<File><FilePath>${path.replace("!", "")}</FilePath>${excluded}</File>`;
  });
  return `<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<Project><Targets><Target>
<TargetName>Target 1</TargetName>
<TargetOption>${options}</TargetOption>
<Groups><Group><Files>${members.join("\n")}</Files></Group></Groups>
</Target></Targets></Project>`;
}
