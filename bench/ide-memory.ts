// The memory of all Electron's processes over ten real minutes at full speed, with a key pressed every second.
import { withBusyBoard } from "./ide/running";
import { electron } from "./ide/tools";

const MINUTES = 10;

if (!electron) throw new Error("This benchmark needs Electron and a display.");
await withBusyBoard(async (ide) => {
  for (let minute = 1; minute <= MINUTES; minute++) {
    for (const end = Date.now() + 60_000; Date.now() < end; ) await ide.page.keyboard.press("Alt+1", { delay: 1000 });
    const processes = (await ide.electron?.evaluate(({ app }) => app.getAppMetrics())) ?? [];
    const sizes = processes.map(({ type, memory }) => `${type} ${Math.round(memory.workingSetSize / 1024)}`);
    const total = processes.reduce((sum, { memory }) => sum + memory.workingSetSize / 1024, 0);
    console.log(`after ${minute} min: ${Math.round(total)} MB (${sizes.join(", ")})`);
  }
});
