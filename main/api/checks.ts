export const checksViews = {};
