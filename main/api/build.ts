export const buildRequests = {};

export type BuildEvents = Record<never, never>;
