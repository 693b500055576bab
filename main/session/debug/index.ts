export { callStack, type Frame } from "./call-stack";
export { addressOf, assign, evaluateNumber, formatExpression } from "./evaluate";
