// Draws the mark of src/shared/icon.svg as a PNG. It packs the pixels itself, since zlib's output differs between
// versions of Node, and the bundle must not.
import { deflateSync, gzipSync } from "node:zlib";

export const ground = [0x14, 0x46, 0x7d];
const SHADES = 8;
const STROKE = 2.6;
/** The canvas is wider than the SVG's 32 units, so that a launcher's round mask cuts nothing off. */
const VIEW = 42;

const length = (x, y) => Math.sqrt(x * x + y * y);

/** The distance to the mark. It is symmetric, so x is counted from its middle. */
function distance(x, y) {
  const along = Math.max(0, Math.min(1, (x * 7.5 + (26 - y) * 12) / (7.5 * 7.5 + 12 * 12)));
  const arc = (endX, endY, radius) => {
    const rise = Math.sqrt(radius * radius - endX * endX);
    const up = endY + rise - y;
    return x * rise <= up * endX ? Math.abs(length(x, up) - radius) : length(x - endX, y - endY);
  };
  return Math.min(length(x - 7.5 * along, y - 26 + 12 * along), arc(3.5, 12.5, 5), arc(6.5, 8.5, 9.5));
}

/** Rows of shades, each after its filter byte, 0. */
function pixels(size) {
  const rows = Buffer.alloc(size * (size + 1));
  const unit = VIEW / size;
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      const away = distance(Math.abs(x + 0.5 - size / 2) * unit, 16 + (y + 0.5 - size / 2) * unit);
      const cover = Math.max(0, Math.min(1, 0.5 + (STROKE / 2 - away) / unit));
      rows[y * (size + 1) + 1 + x] = Math.round(cover * (SHADES - 1));
    }
  }
  return rows;
}

/** One block of deflate with the fixed codes. A run is matches at distance 1, of the lengths that need no extra bits. */
function deflate(data) {
  const runs = [
    [258, "11000101"],
    [131, "1100000100000"],
    [67, "00101010000"],
    [35, "0010001000"],
    [19, "000110100"],
  ];
  for (let run = 10; run >= 3; run--) runs.push([run, (run - 2).toString(2).padStart(7, "0")]);
  let bits = "110";
  for (let at = 0; at < data.length; ) {
    let same = 0;
    while (same < 258 && at > 0 && data[at + same] === data[at - 1]) same++;
    const [run, code] = runs.find(([run]) => run <= same) ?? [1];
    bits += code ? `${code}00000` : (0x30 + data[at]).toString(2).padStart(8, "0");
    at += run;
  }
  const bytes = `${bits}0000000`.match(/.{1,8}/g).map((byte) => Number.parseInt([...byte].reverse().join(""), 2));
  const adler = deflateSync(data).subarray(-4);
  return Buffer.concat([Buffer.from([0x78, 0x01, ...bytes]), adler]);
}

const word = (n) => Buffer.from(n.toString(16).padStart(8, "0"), "hex");

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  const crc = gzipSync(body).subarray(-8).readUInt32LE();
  return Buffer.concat([word(data.length), body, word(crc)]);
}

export function iconPNG(size) {
  const shade = (_, i) => ground.map((channel) => Math.round(channel + ((255 - channel) * i) / (SHADES - 1)));
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.concat([word(size), word(size), Buffer.from([8, 3, 0, 0, 0])])),
    chunk("PLTE", Buffer.from(Array.from({ length: SHADES }, shade).flat())),
    chunk("IDAT", deflate(pixels(size))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}
