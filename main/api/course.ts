export const courseRequests = {};

export type CourseEvents = Record<never, never>;
