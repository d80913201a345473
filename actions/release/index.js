import { launch } from "../launch.js";

await launch("release");
