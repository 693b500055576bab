export const workspaceRequests = {};

export type WorkspaceEvents = Record<never, never>;
