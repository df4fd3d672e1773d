import { setOptions } from "dimwise";
import { describe, onTestFinished, test } from "vitest";
import { expectAgreement } from "./compare.js";
import { casesOf, replay, suites } from "./wire.js";

describe.each(suites)("%s agrees with the peer", (suite) => {
  for (const { title, load } of casesOf(suite)) {
    test(title, () => {
      const { input, steps, expected, ...options } = load();
      expectAgreement(replay(input, steps), expected, options);
      const earlier = setOptions({ simd: false });
      onTestFinished(() => void setOptions(earlier));
      expectAgreement(replay(input, steps), expected, options, "plain result");
    });
  }
});
