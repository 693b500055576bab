import { app, protocol, session } from "electron";
import { readAsset } from "../assets";

const SCHEME = "steppingstone";
export const PAGE = `${SCHEME}://ide/`;

/** Must run before the app is ready. */
export function lockDown(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
  app.on("web-contents-created", (_, contents) => {
    contents.on("will-navigate", (event) => event.preventDefault());
    contents.on("will-attach-webview", (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: "deny" }));
  });
}

/** Serves the renderer's own files, and lets the window load nothing else. */
export function serveOnlyOurPage(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const asset = await readAsset(new URL(url).pathname);
    return asset ? new Response(asset.body, { headers: asset.headers }) : new Response(null, { status: 404 });
  });
  const { defaultSession } = session;
  const remote = { urls: ["http://*/*", "https://*/*", "ws://*/*", "wss://*/*", "file://*/*"] };
  defaultSession.webRequest.onBeforeRequest(remote, (_, answer) => answer({ cancel: true }));
  defaultSession.setPermissionRequestHandler((_, permission, answer) => answer(permission.startsWith("clipboard-")));
  // The spelling checker would download its dictionaries.
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.setSpellCheckerEnabled(false);
}
