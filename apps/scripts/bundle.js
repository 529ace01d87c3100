// The pages of an export. They are opened from a folder, where a browser loads neither modules nor fetched files.
import { writeFile } from "node:fs/promises";
import { build } from "esbuild";

const html = (page, mark) => `<!doctype html>
<!-- ${mark} -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'self' file:; style-src 'self' file:; img-src data:; media-src blob:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Vétel</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="pages/bundle.css">
<script defer src="pages/record.js"></script>
<script defer src="unproved/context.js"></script>
<script defer src="pages/bundle.js"></script>
</head>
<body data-page="${page}">
<div id="app"><p>Unpack the whole ZIP, and open this page from the folder, with JavaScript on.</p>
<p lang="hu">Csomagolja ki az egész ZIP-et, és a mappából nyissa meg ezt az oldalt, bekapcsolt JavaScripttel.</p></div>
</body>
</html>
`;

export async function buildBundlePages(mark) {
  await build({
    entryPoints: ["main.tsx", "bundle.css"].map((file) => ({ in: `src/bundle/${file}`, out: "bundle" })),
    outdir: "dist/bundle/pages",
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    charset: "utf8",
    banner: { js: `// ${mark}`, css: `/* ${mark} */` },
    logLevel: "warning",
  });
  for (const page of ["replay", "report"]) {
    await writeFile(`dist/bundle/${page}.html`, html(page, mark));
  }
}
