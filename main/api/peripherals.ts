export const peripheralsRequests = {};

export const peripheralsCommands = {};

export const peripheralsViews = {};

export type PeripheralsEvents = Record<never, never>;
