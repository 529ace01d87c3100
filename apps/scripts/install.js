// Makes the handheld installable: its icons, its manifest, and the service worker that knows its files.
import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { ground, iconPNG } from "./icon.js";

const colour = `#${Buffer.from(ground).toString("hex")}`;
const sizes = [192, 512];

export const installHead = `<link rel="manifest" href="/handheld.webmanifest">
<link rel="apple-touch-icon" href="/assets/icon-192.png">
<meta name="theme-color" content="${colour}">
`;

const manifest = {
  id: "/handheld",
  name: "Vétel",
  short_name: "Vétel",
  start_url: "/handheld",
  scope: "/",
  display: "standalone",
  orientation: "portrait",
  background_color: colour,
  theme_color: colour,
  icons: sizes.map((size) => ({
    src: `/assets/icon-${size}.png`,
    sizes: `${size}x${size}`,
    type: "image/png",
    purpose: "any maskable",
  })),
};

/** Runs after the pages are built, since the worker holds their hashes. */
export async function makeInstallable(mark) {
  for (const size of sizes) await writeFile(`dist/assets/icon-${size}.png`, iconPNG(size));
  await writeFile("dist/handheld.webmanifest", `${JSON.stringify(manifest, null, 2)}\n`);
  const files = {};
  for (const name of ["handheld.html", "assets/handheld.js", "assets/handheld.css", "assets/icon.svg"]) {
    files[`/${name}`] = `sha256-${createHash("sha256")
      .update(await readFile(`dist/${name}`))
      .digest("base64")}`;
  }
  await build({
    entryPoints: ["src/handheld/worker.ts"],
    outfile: "dist/handheld-worker.js",
    bundle: true,
    minify: true,
    target: "es2022",
    charset: "utf8",
    define: { FILES: JSON.stringify(files) },
    banner: { js: `// ${mark}` },
    logLevel: "warning",
  });
}
