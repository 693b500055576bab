import { type ReactNode, useState } from "react";
import type { Template } from "../../main/api/build";
import { Banner, Button, Dialog, Field, Input, Segmented, Select, showDialog } from "../components";
import { call, errorText, type Text, text, useApp, useText } from "../frame";
import { saveRemembered } from "../frame/remembered";
import { pickFolder } from "./labs";

const TEMPLATE = text("Template", "模板");
const START_WITH = text("Start with", "初始代码");
const STARTS = [
  { value: false, label: text("The working program", "完整的程序") },
  { value: true, label: text("The exercise", "待完成的练习") },
];
const SOLUTION_HINT = text("It is ready to run, and to take apart.", "可以直接运行，再动手修改。");
const EXERCISE_HINT = text(
  "It has gaps marked TODO, which you fill from the handout.",
  "代码中留有 TODO，请按照讲义补全。",
);
const NAME = text("Name", "名称");
const LOCATION = text("Location", "位置");

export async function newLab(templateId?: string): Promise<void> {
  const templates = await call("lab.templates", {});
  const first = templates.find(({ id }) => id === templateId) ?? templates[0];
  await showDialog<void>((close) => <NewLabDialog templates={templates} first={first} close={close} />);
}

interface NewLabProps {
  readonly templates: readonly Template[];
  readonly first: Template;
  close(): void;
}

function NewLabDialog({ templates, first, close }: NewLabProps): ReactNode {
  const t = useText();
  const [template, setTemplate] = useState(first);
  const [typedName, setName] = useState<string | null>(null);
  const [parent, setParent] = useState(useApp.getState().newLabParent);
  const [problem, setProblem] = useState<Text | null>(null);
  const [wantsStarter, setStarter] = useState(false);
  const [busy, setBusy] = useState(false);
  const starter = wantsStarter && template.hasStarter;
  const name = typedName ?? (starter ? `${template.id}-exercise` : template.id);
  const ready = !busy && name.trim() !== "" && parent.trim() !== "";

  const create = (): void => {
    if (!ready) return;
    setBusy(true);
    saveRemembered();
    call("lab.create", {
      template: template.id,
      starter,
      parent: parent.trim(),
      name: name.trim(),
    })
      .then(close, (error) => setProblem(errorText(error)))
      .finally(() => setBusy(false));
  };
  const browse = async (): Promise<void> =>
    setParent((await pickFolder(text("Where to put it", "存放位置"))) ?? parent);

  const footer = (
    <>
      <Button onClick={close}>{t("Cancel", "取消")}</Button>
      <Button variant="primary" disabled={!ready} onClick={create}>
        {t("Create", "创建")}
      </Button>
    </>
  );
  return (
    <Dialog title={text("New lab", "新建实验")} width={540} footer={footer} onClose={close}>
      <div className="form">
        <Field label={TEMPLATE} hint={template.summary}>
          <Select
            className="spacer"
            label={TEMPLATE}
            value={template.id}
            options={templates.map(({ id, title }, index) => ({ value: id, label: `${index + 1}. ${t(title)}` }))}
            onChange={(chosen) => setTemplate(templates.find(({ id }) => id === chosen) ?? first)}
          />
        </Field>
        {template.hasStarter && (
          <Field label={START_WITH} hint={starter ? EXERCISE_HINT : SOLUTION_HINT}>
            <Segmented label={START_WITH} value={starter} options={STARTS} onChange={setStarter} />
          </Field>
        )}
        <Field label={NAME}>
          <Input autoFocus label={NAME} value={name} onChange={setName} onEnter={create} />
        </Field>
        <Field label={LOCATION} hint={text("The lab gets a folder of its own here.", "将在此处为实验新建一个文件夹。")}>
          <Input label={LOCATION} value={parent} onChange={setParent} onEnter={create} />
          <Button onClick={browse}>{t("Browse…", "浏览…")}</Button>
        </Field>
      </div>
      {problem && (
        <Banner tone="danger" role="alert" className="form-problem">
          {t(problem)}
        </Banner>
      )}
    </Dialog>
  );
}
