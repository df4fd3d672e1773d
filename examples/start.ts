// `npm start` runs the main job on the sample data; `npm start -- FILE` looks into a file of yours.
import { resolve } from "node:path";
import { setWarningHandler } from "dimwise";
import { describeFile } from "./describe-file.js";
import { drawSamples, saveFigure } from "./figure.js";
import { examineSamples } from "./samples.js";

setWarningHandler(({ message }) => console.log(`Note: ${message}\n`));

const file = process.argv.at(2);
try {
  if (file === undefined) {
    const { text, arrays } = await examineSamples();
    console.log(text);
    const path = await saveFigure(drawSamples(arrays));
    console.log(`\nA figure of these results is in ${resolve(path)}`);
  } else {
    // npm runs scripts in the package's folder, and says where the user was.
    console.log(
      await describeFile(/^\w+:\/\//.test(file) ? file : resolve(process.env.INIT_CWD ?? "", file)),
    );
  }
} catch (error) {
  console.error((error instanceof Error ? error.message : String(error)).replace(/\s*\n\s*/g, " "));
  process.exitCode = 1;
}
