import { randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

/** Decides who may talk to the server: only a page of ours that was given the secret token. */
export class Guard {
  readonly token = randomBytes(24).toString("base64url");
  private readonly hosts: readonly string[];
  private readonly cookie: string;
  // Browsers send a cookie to every port of a host, so the cookie has its own secret and opens only the static files.
  private readonly assetKey = randomBytes(24).toString("base64url");

  constructor(port: number) {
    this.hosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
    this.cookie = `steppingstone-${port}`;
  }

  get setCookie(): string {
    return `${this.cookie}=${this.assetKey}; HttpOnly; SameSite=Strict; Path=/`;
  }

  allowsPage(request: IncomingMessage): boolean {
    const { origin, host } = request.headers;
    if (!this.isOurHost(request) || (origin !== undefined && origin !== `http://${host}`)) return false;
    return this.hasToken(request) || (parseUrl(request)?.pathname !== "/" && this.hasCookie(request));
  }

  allowsSocket(request: IncomingMessage): boolean {
    const { origin, host } = request.headers;
    return this.isOurHost(request) && origin === `http://${host}` && this.hasToken(request);
  }

  // Another name that resolves to this machine (DNS rebinding) shows in the Host header.
  private isOurHost(request: IncomingMessage): boolean {
    return this.hosts.includes(request.headers.host ?? "");
  }

  private hasToken(request: IncomingMessage): boolean {
    return sameSecret(parseUrl(request)?.searchParams.get("token") ?? "", this.token);
  }

  private hasCookie(request: IncomingMessage): boolean {
    const cookies = (request.headers.cookie ?? "").split(/;\s*/);
    return cookies.some((cookie) => sameSecret(cookie, `${this.cookie}=${this.assetKey}`));
  }
}

export function parseUrl(request: IncomingMessage): URL | null {
  try {
    return new URL(request.url ?? "/", "http://localhost");
  } catch {
    return null;
  }
}

function sameSecret(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}
