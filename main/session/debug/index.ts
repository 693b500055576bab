export { callStack, type Frame } from "./call-stack";
export { evaluateNumber, formatExpression, watchpointsOn } from "./evaluate";
