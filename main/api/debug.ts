export const debugRequests = {};

export const debugCommands = {};

export const debugViews = {};

export type DebugEvents = Record<never, never>;
