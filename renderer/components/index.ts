// The parts that every panel is built from, so that all look alike.
export { Button, IconButton, StatusItem, Tooltip } from "./buttons";
export { classes } from "./classes";
export { ask, Dialog, showDialog } from "./dialog";
export { Badge, Banner, EmptyState, NoProgram, PanelBody, Section, Spacer, Table, type Tone, Toolbar } from "./display";
export { Checkbox, type Choice, Field, Input, Segmented, Select } from "./fields";
export { FileIcon } from "./file-icon";
export { memoByValue } from "./memo";
export { ContextMenu, DropdownMenu, type MenuItem } from "./menu";
export { Tree, TreeRow } from "./tree";
export { VirtualTree } from "./virtual-tree";
