#!/usr/bin/env node
import { loadBackend } from "../load-backend";

void loadBackend().runCommandLine(process.argv.slice(2));
