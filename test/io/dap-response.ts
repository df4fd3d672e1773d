// A small DAP2 dataset, written by hand from the specification.
export const words = (...values) => Buffer.from(Int32Array.from(values).buffer).swap32();
const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer).swap64();

export const DDS = `Dataset {
    Grid {
      ARRAY:
        Int16 air%20temp[time = 3][x = 2];
      MAPS:
        Float64 time[time = 3];
        Byte x[x = 2];
    } air%20temp;
    Structure { String names[2]; Byte flag; } site;
} sample.nc;
`;

export const DAS = String.raw`Attributes {
    air%20temp {
        Float64 scale_factor 0.5;  # a comment
        Int16 _FillValue -1;
        String long_name "say \"warm\"\012in \302\260C";
    }
    time { String units "days since 2000-01-01"; }
    NC_GLOBAL { Float32 range -inf, 2.5; }
}`;

export const response = (dds, ...parts) => Buffer.concat([Buffer.from(`${dds}Data:\n`), ...parts]);

export const VALUES = [2, 4, -1, 8, -10, 12];
export const TIME = Buffer.concat([words(3, 3), doubles(0, 1, 2)]);
export const X = Buffer.concat([words(2, 2), Buffer.of(7, 200, 0, 0)]);
export const NAMES = Buffer.concat([words(2, 2), Buffer.from("ab\0\0"), words(0)]);
export const DODS = response(DDS, words(6, 6, ...VALUES), TIME, X, NAMES, words(200));
