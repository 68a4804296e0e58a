import type { JSX } from "preact";

interface Props<T> {
  label: string;
  choices: readonly (readonly [value: T, text: string])[];
  value: T;
  onChange: (value: T) => void;
}

export function Segmented<T extends string>({ label, choices, value, onChange }: Props<T>): JSX.Element {
  return (
    <div class="segmented" role="group" aria-label={label}>
      {choices.map(([choice, text]) => (
        <button
          key={choice}
          type="button"
          aria-pressed={choice === value}
          onClick={() => {
            if (choice !== value) onChange(choice);
          }}
        >
          {text}
        </button>
      ))}
    </div>
  );
}
