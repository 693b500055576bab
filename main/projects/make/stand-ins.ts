import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { EXE, type Gcc, oldCodeFlags, PREFIX } from "../../toolchain/gcc/find";

/**
 * Makefiles spell their tools out in every command, so no variable can redirect them. Instead, shell scripts with
 * the tools' names come first on PATH. They adjust the arguments and call the real toolchain.
 */
export interface StandInSetup {
  readonly gcc: Gcc;
  readonly prefixes: readonly string[];
  /** Where the scripts, their notes and the linked programs go. */
  readonly work: string;
  /** The shadow copy's top and the lab in it, each with what debug information should name instead. */
  readonly renames: Readonly<Record<"top" | "lab", readonly [from: string, to: string]>>;
  readonly libgcc: string;
  readonly libc: string | null;
  /** Options that this GCC has turned out not to know. */
  readonly unknownOptions: readonly string[];
  readonly moreFlags: readonly string[];
}

export const WORK = { tools: "stand-ins", notes: "notes", linked: "linked", helpers: "helpers.a" } as const;

/**
 * Only a shell can run a script on Windows, and make gives it every command if its flags are not the usual `-c`.
 * make finds the shell on PATH. Nothing here may hold a space, as that path can: make would escape it for a sub-make,
 * and BusyBox turns the backslash into a slash.
 */
export const ALWAYS_USE_SHELL = ".SHELLFLAGS=-cc";

const DROPPED =
  "-Werror|-Werror=*|-Werror-*|-pedantic-errors|-malignment-traps|-mapcs-32|-mshort-load-bytes|-mno-fpu|-mfpu=fpa|-mfpu=softfpa|-mabi=apcs-gnu|-mabi=atpcs|-mabi=aapcs-linux|--fatal-warnings";
const STRIPPING = "-s|--strip-all|--strip-debug|-Wl,-s|-g0|-gstabs*|--gstabs*";
const PLAIN_TOOLS = [
  "cpp",
  "ar",
  "ranlib",
  "objcopy",
  "objdump",
  "nm",
  "size",
  "strip",
  "readelf",
  "addr2line",
  "strings",
];
/** These reach for the author's board or need the author's password. */
const SKIPPED_TOOLS = [
  "sudo",
  "dnw",
  "dnw2",
  "oflash",
  "openocd",
  "JLinkExe",
  "s3c2410_boot_usb",
  "usb2ram",
  "scp",
  "pause",
];

const GUARDED_TOOLS = ["cp", "mv"];

const quote = (word: string): string => `'${word.replace(/'/g, "'\\''")}'`;

/** Unlike `withSlashes`, this keeps the two that a network path starts with. */
export const forShell = (path: string): string => path.replaceAll(sep, "/");

/**
 * Paths reach the scripts through the environment. On Windows the shell reads a script in the system's code page,
 * which would garble a Chinese user name written into it.
 */
function variables({ gcc, work, renames, libgcc, libc }: StandInSetup): Record<string, string> {
  return {
    STAND_IN_WORK: forShell(work),
    STAND_IN_TOOLS: forShell(dirname(gcc.path)),
    STAND_IN_LIBGCC: forShell(libgcc),
    STAND_IN_LIBC: forShell(libc ?? libgcc),
    STAND_IN_TOP: renames.top.map(forShell).join("="),
    STAND_IN_LAB: renames.lab.map(forShell).join("="),
    // BusyBox's shell would take its own cp and mv before ours.
    BB_OVERRIDE_APPLETS: `;${GUARDED_TOOLS.join(" ")}`,
  };
}

function preamble({ libc }: StandInSetup): string {
  const libraries = `"-L\${libgcc%/*}" "-L\${STAND_IN_LIBC%/*}"`;
  return `#!/bin/sh
work=$STAND_IN_WORK libgcc=$STAND_IN_LIBGCC out=a.out previous= partial=
note() { printf '%s\\n' "$*" >>"$work/${WORK.notes}"; }
# Links as the Makefile asks. If names are missing or clash, puts our helpers ahead of libgcc and links again.
link() {
  tool=$1 pass=$2; shift 2
  if "$tool" "$@" ${libraries} 2>"$work/errors"; then cat "$work/errors" >&2
  elif grep -q -e 'undefined reference' -e 'multiple definition' -e 'EABI version' "$work/errors"; then
    for arg do shift; [ "$arg" = "$libgcc" ] || set -- "$@" "$arg"; done
    "$tool" "\${pass}--start-group" "$@" "$work/${WORK.helpers}" "\${pass}--end-group" "$libgcc" ${libraries} \\
      ${libc ? "-lnosys" : ""} "\${pass}--no-warn-mismatch" || exit
    sed -n "s/.*undefined reference to .\\(.*\\)'.*/helpers \\1/p" "$work/errors" >>"$work/${WORK.notes}"
  else cat "$work/errors" >&2; exit 1
  fi
  # Some Makefiles delete the ELF file once they have the image.
  [ -n "$partial" ] || { cat "$out" >"$work/${WORK.linked}/\${out##*/}"; echo "\${out##*/}" >>"$work/${WORK.linked}.txt"; }
}
`;
}

/** A loop over the arguments. `cases` may `continue` to drop one, or set `arg` to change it. */
function filter({ unknownOptions }: StandInSetup, cases: string): string {
  return `for arg do
  shift
  [ "$previous" = -o ] && out=$arg
  previous=$arg
  case $arg in
    ${[DROPPED, STRIPPING, ...unknownOptions.map(quote)].join("|")}) note dropped "$arg"; continue;;
    -lgcc|-lgcc_eh|libgcc.a|*/libgcc.a|*/libgcc_eh.a) note libgcc "$arg"; arg=$libgcc; set -- "$@" "$work/${WORK.helpers}";;
    -r|-i|-Ur|--relocatable|-Wl,-r) partial=yes;;
    -o?*) out=\${arg#-o};;
    ${cases}
  esac
  set -- "$@" "$arg"
done
`;
}

function scripts(setup: StandInSetup): Map<string, string> {
  const real = (tool: string): string => `"$STAND_IN_TOOLS/${PREFIX}${tool}${EXE}"`;
  const renaming = (option: string): string => `${option}"$STAND_IN_TOP" ${option}"$STAND_IN_LAB"`;
  const plain = [...oldCodeFlags(setup.gcc), ...setup.moreFlags, "-g", "-fdiagnostics-color=never"];
  const flags = `${plain.map(quote).join(" ")} ${renaming("-fdebug-prefix-map=")}`;
  const compiler = (tool: string, standard: string): string => `${preamble(setup)}links=yes standard=${standard}
${filter(setup, "-c|-S|-E|-M|-MM|-print-*|--print-*|-v|--version|-dump*) links=;;\n    -std=*|-ansi) standard=;;")}
[ -n "$links" ] || exec ${real(tool)} $standard "$@" ${flags}
link ${real(tool)} -Wl, $standard "$@" ${flags}
`;
  const gnuC = compiler("gcc", "-std=gnu11");
  return new Map([
    ["gcc", gnuC],
    ["cc", gnuC],
    ["g++", compiler("g++", "").replaceAll(" '-fgnu89-inline'", "")],
    [
      "as",
      `${preamble(setup)}${filter(setup, "-g[1-3]) continue;;")}exec ${real("as")} -g ${renaming("--debug-prefix-map ")} "$@"\n`,
    ],
    [
      "ld",
      `${preamble(setup)}${filter(setup, "-S) continue;;\n    -v|-V|--version) partial=yes;;")}link ${real("ld")} '' "$@"\n`,
    ],
    ...PLAIN_TOOLS.map((tool) => [tool, `#!/bin/sh\nexec ${real(tool)} "$@"\n`] as const),
  ]);
}

/** Many Makefiles end by copying the image to their author's TFTP or shared folder. */
function copyGuard(setup: StandInSetup, tool: string): string {
  return `${preamble(setup)}for last do case $last in -*) ;; *) to=$last;; esac; done
case $to in "$work"/*) ;; /*|[A-Za-z]:*) note skipped "${tool} $*"; exit 0;; esac
PATH=\${PATH#*${WORK.tools}[:;]}
exec ${tool} "$@"
`;
}

/** Gives the environment variables that the scripts need. */
export function writeStandIns(setup: StandInSetup): Record<string, string> {
  const folder = join(setup.work, WORK.tools);
  for (const name of [WORK.tools, WORK.linked]) mkdirSync(join(setup.work, name), { recursive: true });
  const write = (name: string, script: string): void => writeFileSync(join(folder, name), script, { mode: 0o755 });
  for (const [tool, script] of scripts(setup)) for (const prefix of setup.prefixes) write(prefix + tool, script);
  for (const tool of SKIPPED_TOOLS) write(tool, `${preamble(setup)}note skipped "${tool} $*"\n`);
  for (const tool of GUARDED_TOOLS) write(tool, copyGuard(setup, tool));
  return variables(setup);
}
