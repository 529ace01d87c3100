import { t } from "./text";

const LINE = "M0 7H26";
const HEAD = "M26 7l-7 -3.5v7z";

function Sample({ name, paths, minute }: { name: string; paths?: [string, string][]; minute?: [string, string] }) {
  return (
    <li>
      <svg class="graph-drawing" viewBox="0 0 26 14" aria-hidden="true">
        {paths?.map(([style, path]) => (
          <path key={style} class={style} d={path} />
        ))}
        {minute && (
          <text class={`minute ${minute[0]}`} x="13" y="11">
            {minute[1]}
          </text>
        )}
      </svg>
      {name}
    </li>
  );
}

const arrow = (style: string, shaft = "M0 7H19"): [string, string][] => [
  [`arrow ${style}`, shaft],
  [`head ${style}`, HEAD],
];

export function Legend() {
  return (
    <ul class="graph-legend" aria-label={t("legend")}>
      {(["passenger", "freight", "other"] as const).map((colour) => (
        <Sample key={colour} name={t(colour)} paths={[[`train ${colour}`, LINE]]} />
      ))}
      <Sample name={t("planned")} paths={[["planned passenger", LINE]]} />
      <Sample name={t("mark.permit")} paths={arrow("in-force")} />
      <Sample name={t("lineClear")} paths={arrow("in-force", "M0 5.8H19M0 8.2H19")} />
      <Sample name={t("notInForce")} paths={arrow("not-in-force")} />
      <Sample name={t("void")} paths={[["cross", "M9 3l8 8m0 -8l-8 8"]]} />
      <Sample name={t("mark.request")} minute={["red", "?05"]} />
      <Sample name={t("mark.departure")} minute={["plain", "07"]} />
      <Sample name={t("mark.arrival")} minute={["green", "21"]} />
      <Sample name={t("mark.key-release")} minute={["red", "K24"]} />
      <Sample name={t("mark.key-restore")} minute={["green", "K40"]} />
      <Sample name={t("mark.position")} paths={[["position", "M13 3.5l3.5 3.5l-3.5 3.5l-3.5 -3.5z"]]} />
      <Sample name={t("status.alarm")} paths={[["alarm", "M13 1l6 11h-12z"]]} />
    </ul>
  );
}
