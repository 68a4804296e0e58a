import type { JSX } from "preact";

const PATHS = {
  check: "M5 12.5l4.5 4.5L19 7.5",
  chevron: "M7 10l5 5 5-5",
  close: "M6 6l12 12M18 6L6 18",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  download: "M12 4v11M7.5 11l4.5 4.5L16.5 11M5 20h14",
  edit: "M4 20l1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5",
  external: "M14 4h6v6M20 4l-9 9M18 14v6H4V6h6",
  folder: "M3 19V5h6l2 3h10v11z",
  gallery: "M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z",
  help: "M12 3a9 9 0 100 18 9 9 0 000-18zM9.5 9.5a2.5 2.5 0 113.6 2.2c-.7.4-1.1 1-1.1 1.8M12 16.8v.1",
  link: "M9.5 14.5l5-5M11 6.5l1.5-1.5a4.6 4.6 0 016.5 6.5L17.5 13M13 17.5L11.5 19A4.6 4.6 0 015 12.5L6.5 11",
  moon: "M20 14.5A8.5 8.5 0 019.5 4 8.5 8.5 0 1020 14.5z",
  pause: "M9 6v12M15 6v12",
  pin: "M8 4h8M9.5 4v6L6 15h12l-3.5-5V4M12 15v6",
  plus: "M12 5v14M5 12h14",
  poles: "M16 3v18M3 12h18M5.5 4.5l4 4M9.5 4.5l-4 4M5.5 15.5l4 4M9.5 15.5l-4 4",
  projector: "M2 4h20M4 4v12h16V4M12 16v2.5M8 21l4-2.5 4 2.5",
  qr: "M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 14h2.5v2.5H14zM20 14v.1M14 20h.1M18.5 20H20v-1.5",
  redo: "M15 5l5 5-5 5M20 10H9.5a5 5 0 000 10H13",
  reset: "M4.5 12a7.5 7.5 0 102.4-5.5L4.5 9M4.5 4.5V9H9",
  spinner: "M12 4a8 8 0 018 8",
  sun: "M12 8a4 4 0 100 8 4 4 0 000-8zM12 2v2M12 20v2M2 12h2M20 12h2M5 5l1.4 1.4M17.6 17.6L19 19M5 19l1.4-1.4M17.6 6.4L19 5",
  undo: "M9 5l-5 5 5 5M4 10h10.5a5 5 0 010 10H11",
  valley: "M4 4v16h16M8 6c2 12 7 12 12 2",
  warning: "M12 6v7.5M12 18v.1",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick: () => void;
  disabled?: boolean;
  pressed?: boolean;
}

export function IconButton({
  icon,
  label,
  onClick,
  disabled = false,
  pressed,
}: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={`button quiet button-${icon}`}
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      // Not `disabled`, which would drop the keyboard's focus when the last step is undone.
      aria-disabled={disabled}
      onClick={disabled ? undefined : onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
