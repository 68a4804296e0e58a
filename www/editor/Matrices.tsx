import type { JSX } from "preact";
import { withKey } from "../problem/document.ts";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { MathName } from "../ui/MathName.tsx";
import { Cell } from "./Cell.tsx";
import { cellsOf, withCells, type GridField } from "./cells.ts";
import { FieldMistakes } from "./FieldMistakes.tsx";
import { moveBetweenRows, type Form } from "./form.ts";

interface Props {
  form: Form;
  always: GridField[];
  /** Fields that are zero until they are added, each with what it is. */
  optional: [GridField, string][];
}

/** The matrices of one part of the problem. */
export function Matrices({ form, always, optional }: Props): JSX.Element {
  const { session } = form;
  const problem = session.problem.value;
  const added = optional.filter(([field]) => field in problem);
  return (
    <>
      <div class="matrices">
        {always.map((field) => (
          <Matrix key={field} form={form} field={field} />
        ))}
        {added.map(([field, meaning]) => (
          <Matrix key={field} form={form} field={field}>
            <IconButton
              icon="close"
              label={`Remove the ${meaning}`}
              onClick={() => {
                session.edit(withKey(problem, field, undefined));
              }}
            />
          </Matrix>
        ))}
      </div>
      <FieldMistakes form={form} fields={[...always, ...optional.map(([field]) => field)]} />
      <div class="additions">
        {optional
          .filter(([field]) => !(field in problem))
          .map(([field, meaning]) => (
            <button
              key={field}
              type="button"
              class="button small quiet"
              aria-label={`Add a ${meaning}`}
              onClick={() => {
                session.edit(withCells(problem, field, cellsOf(problem, field)));
              }}
            >
              <Icon name="plus" />
              {meaning}
            </button>
          ))}
      </div>
    </>
  );
}

function Matrix({
  form,
  field,
  children,
}: {
  form: Form;
  field: GridField;
  children?: JSX.Element;
}): JSX.Element {
  return (
    <div class="matrix" role="group" aria-label={`Matrix ${field}`}>
      <span class="matrix-name" aria-hidden="true">
        <MathName name={field === "Qf" ? "Q_f" : field} /> =
      </span>
      <div class="matrix-brackets">
        <table role="presentation" onKeyDown={moveBetweenRows}>
          <tbody>
            {cellsOf(form.session.problem.value, field).map((entries, row) => (
              <tr key={row}>
                {entries.map((entry, column) => (
                  <td key={column}>
                    <Cell form={form} field={field} at={[row, column]} entry={entry} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {children}
    </div>
  );
}
