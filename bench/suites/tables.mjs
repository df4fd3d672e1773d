import { openDataset } from "dimwise/io";

const reading = (what) => ({
  title: `read CSV, a million rows of ${what}`,
  peer: "pandas",
  reach: 1 / 2,
  prepare: (_, folder) => async () => {
    const ds = await openDataset(`${folder}/table.csv`);
    return {
      // The columns are put side by side only to be compared, outside the timing.
      get data() {
        return ds.toDataArray().transpose().data;
      },
    };
  },
});

export const rows = {
  csv_rounded: reading("an ISO time and five numbers of 3 decimals"),
  csv_full: reading("an ISO time and five numbers of 17 digits"),
  csv_european_dates: reading("a day-first time and five numbers"),
};
