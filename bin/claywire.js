#!/usr/bin/env node
// Loaded together, so that a program gets the command's own engine even if dist/ is rebuilt while the command runs.
import "../dist/index.js";
import "../dist/cli.js";
