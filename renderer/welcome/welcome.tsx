import "./welcome.css";
import { FolderOpen, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Badge, Button, classes } from "../components";
import { useApp, useText } from "../frame";
import { chooseLab, openLab } from "./labs";
import { newLab, useTemplates } from "./new-lab-dialog";

/** The lab that the manual sends a newcomer to. It comes before the course's own order. */
const FIRST_LAB = "key-interrupt";

function Recent(): ReactNode {
  const t = useText();
  const recent = useApp((app) => app.recent);
  return (
    <section className="welcome-recent">
      <h2>{t("Recent", "最近打开")}</h2>
      {recent.length === 0 && (
        <p className="muted">{t("Labs you open will be listed here.", "打开过的实验会列在这里。")}</p>
      )}
      {recent.map(({ name, root }) => (
        <button key={root} type="button" title={root} onClick={() => openLab(root)}>
          <strong className="truncate">{name}</strong>
          <span className="truncate muted small">{root}</span>
        </button>
      ))}
    </section>
  );
}

function Templates(): ReactNode {
  const t = useText();
  const templates = [...useTemplates()].sort((a, b) => Number(b.id === FIRST_LAB) - Number(a.id === FIRST_LAB));
  return (
    <section className="welcome-templates">
      <h2>{t("Start from a template", "从模板开始")}</h2>
      <div>
        {templates.map(({ id, title, summary, language }) => (
          <button
            key={id}
            type="button"
            data-template={id}
            className={classes(id === FIRST_LAB && "welcome-first")}
            onClick={() => newLab(id)}
          >
            <strong>
              {t(title)}
              {id === FIRST_LAB && <Badge tone="accent">{t("Start here", "从这里开始")}</Badge>}
            </strong>
            <span className="muted">{t(summary)}</span>
            <span className="welcome-tags">
              <code className="muted">{id}</code>
              <Badge>{language === "c" ? "C" : t("Assembly", "汇编")}</Badge>
            </span>
          </button>
        ))}
      </div>
    </section>
  );
}

export function Welcome(): ReactNode {
  const t = useText();
  return (
    <main className="welcome">
      <div className="welcome-start">
        <img src="icon.svg" alt="" width={52} height={52} />
        <h1>Steppingstone</h1>
        <p className="muted">{t("Bare-metal ARM labs, with the board inside.", "ARM 裸机实验，开发板就在里面。")}</p>
        <div className="welcome-actions">
          <Button variant="primary" icon={Plus} onClick={() => newLab()}>
            {t("New lab", "新建实验")}
          </Button>
          <Button icon={FolderOpen} onClick={chooseLab}>
            {t("Open a folder", "打开文件夹")}
          </Button>
        </div>
        <p className="muted small">
          {t("Makefile, ADS and Keil labs open as they are.", "Makefile、ADS 和 Keil 工程可以直接打开，无需修改。")}
        </p>
        <Recent />
      </div>
      <Templates />
    </main>
  );
}
