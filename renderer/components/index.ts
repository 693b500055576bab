// The parts that every panel is built from, so that all look alike.
export { Button, IconButton, StatusItem, Tooltip } from "./buttons";
export { classes } from "./classes";
export { ask, Dialog, showDialog } from "./dialog";
export {
  Badge,
  Banner,
  EmptyState,
  Footer,
  PanelBody,
  Section,
  Spacer,
  type Tone,
  Toolbar,
} from "./display";
export { Checkbox, type Choice, Field, Input, Segmented, Select } from "./fields";
export { FileIcon } from "./file-icon";
export { Legend, LegendEntry, seriesColour } from "./legend";
export { memoByValue } from "./memo";
export { ContextMenu, DropdownMenu, type MenuItem } from "./menu";
export { NoProgram } from "./no-program";
export { Table } from "./table";
export { toggled } from "./toggled";
export { Tree, TreeRow } from "./tree";
export { useSize } from "./use-size";
export { VirtualTree } from "./virtual-tree";
