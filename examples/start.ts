// `npm start` runs the main job on the sample data; `npm start -- FILE` looks into a file of yours.
import { resolve } from "node:path";
import { setWarningHandler } from "dimwise";
import { describeFile } from "./describe-file.js";
import { describeSamples } from "./samples.js";

setWarningHandler(({ message }) => console.log(`Note: ${message}\n`));

const file = process.argv.at(2);
try {
  if (file === undefined) console.log(await describeSamples());
  // npm runs scripts in the package's folder, and says where the user was.
  else console.log(await describeFile(/^\w+:\/\//.test(file) ? file : resolve(process.env.INIT_CWD ?? "", file)));
} catch (error) {
  console.error((error instanceof Error ? error.message : String(error)).replace(/\s*\n\s*/g, " "));
  process.exitCode = 1;
}
