import { type ComponentChildren, toChildArray } from "preact";
import type { Book, Cell, Column, Remark, Row } from "../shared/graph/model";
import { local } from "../shared/preferences";
import { Icon } from "../shared/ui/Icon";
import { Words } from "../shared/ui/Words";
import { type PageProps, stampOf } from "./reading";
import { t } from "./text";
import { linkTo } from "./view";

export const textOf = (cell: Cell | undefined) => (cell?.words ? local(cell.words) : (cell?.text ?? ""));

/** The states in which a row is in order. Any other is flagged. */
const CALM = ["open", "in-force", "ended", "placed"];

interface Props extends PageProps {
  book: Book;
  rows: Row[];
  onEntry(number: number): void;
  onRemark?(row: Row): void;
  /** Stands above the titles, and so on every printed page. */
  children: ComponentChildren;
}

export function Table({ children, rows, ...props }: Props) {
  const { book } = props;
  const columns = book.columns.filter(({ id, rare }) => !rare || book.rows.some(({ cells }) => cells[id]));
  return (
    <table data-testid="table" data-book={book.name}>
      <thead>
        {toChildArray(children).length > 0 && (
          <tr class="above">
            <td colSpan={columns.length + 2}>{children}</td>
          </tr>
        )}
        <tr>
          {columns.map(({ id, title }) => (
            <th key={id} scope="col">
              {local(title)}
            </th>
          ))}
          <th scope="col">{t("notes")}</th>
          <th scope="col">{t("entries")}</th>
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <Line key={row.id} {...props} row={row} columns={columns} />
        ))}
      </tbody>
    </table>
  );
}

type LineProps = Omit<Props, "rows" | "children"> & { row: Row; columns: Column[] };

function Line({ row, columns, onEntry, onRemark, ...props }: LineProps) {
  const { remarks = [], status } = row;
  const struck = row.void || remarks.some(({ correction, column }) => correction && !column);
  const flagged = status && !CALM.includes(status);
  return (
    <tr class={flagged ? "flagged" : undefined} data-testid="row" data-row={row.id} data-status={status}>
      {columns.map((column) => {
        const corrections = remarks.filter((remark) => remark.column === column.id);
        const value = <Value {...props} column={column} cell={row.cells[column.id]} />;
        return (
          <td key={column.id} class={`kind-${column.kind}`}>
            {struck || corrections.length > 0 ? <del>{value}</del> : value}
            {corrections.map(({ entry, text }, order) =>
              struck || order < corrections.length - 1 ? <del key={entry}>{text}</del> : <ins key={entry}>{text}</ins>,
            )}
          </td>
        );
      })}
      <td class="notes">
        {row.note && (
          <p class="state">
            {flagged && <Icon name={row.void ? "cross" : status === "pending" ? "clock" : "warning"} />}{" "}
            {local(row.note)}
          </p>
        )}
        <Remarks remarks={remarks} book={props.book} zone={props.rulebook.timezone} />
      </td>
      <td class="entries">
        <div>
          {row.entries.map((number) => (
            <button key={number} type="button" class="quiet" data-testid="open-entry" onClick={() => onEntry(number)}>
              #{number}
            </button>
          ))}
          {onRemark && (
            <button
              type="button"
              class="quiet pen"
              aria-label={t("onRow")}
              title={t("onRow")}
              data-testid="remark-row"
              onClick={() => onRemark(row)}
            >
              <Icon name="write" />
            </button>
          )}
        </div>
      </td>
    </tr>
  );
}

function Value({ rulebook, view, column, cell }: PageProps & { column: Column; cell: Cell | undefined }) {
  if (!cell) return null;
  if (column.kind === "words" && cell.words) return <Words book={rulebook} words={cell.words} />;
  if (column.kind === "train") {
    return <a href={linkTo({ ...view, book: "train-sheet", train: cell.text, as: undefined })}>{cell.text}</a>;
  }
  return cell.time ? <time dateTime={cell.time}>{cell.text}</time> : textOf(cell);
}

export function Remarks({ remarks, book, zone }: { remarks: Remark[]; book: Pick<Book, "columns">; zone: string }) {
  return remarks.map(({ entry, time, by, text, correction, column }) => {
    const title = local(book.columns.find(({ id }) => id === column)?.title);
    return (
      <p key={entry} class="remark" data-testid="remark">
        {correction && <strong>{title ? `${t("correction")} (${title})` : t("correction")}: </strong>}
        <bdi>{text}</bdi>{" "}
        <small>
          — {by}, {stampOf(time, zone)}, #{entry}
        </small>
      </p>
    );
  });
}
