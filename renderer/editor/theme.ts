import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

export const highlighting = syntaxHighlighting(
  HighlightStyle.define([
    { tag: [tags.keyword, tags.definition(tags.propertyName)], color: "var(--syntax-keyword)" },
    { tag: [tags.meta, tags.processingInstruction], color: "var(--syntax-directive)" },
    { tag: [tags.standard(tags.variableName), tags.typeName], color: "var(--syntax-register)" },
    { tag: [tags.number, tags.bool, tags.null, tags.escape], color: "var(--syntax-number)" },
    { tag: [tags.string, tags.character], color: "var(--syntax-string)" },
    {
      tag: [tags.labelName, tags.heading, tags.function(tags.definition(tags.variableName))],
      color: "var(--syntax-label)",
      fontWeight: "600",
    },
    { tag: tags.function(tags.variableName), color: "var(--syntax-label)" },
    { tag: tags.comment, color: "var(--syntax-comment)" },
  ]),
);
