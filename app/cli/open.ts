export { define } from "./serve";
