export const boardViews = {};
