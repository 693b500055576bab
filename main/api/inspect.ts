export const inspectViews = {};
