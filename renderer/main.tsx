import "./styles/base.css";
import "./components/controls.css";
import "./components/display.css";
import "./components/overlays.css";
import { FEATURES } from "./features";
import { installFeatures } from "./frame/feature";

installFeatures(FEATURES);
