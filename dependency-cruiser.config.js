export default {
  forbidden: [
    { name: "no-cycle-of-modules", severity: "error", from: {}, to: { circular: true } },
    { name: "no-cycle-of-folders", severity: "error", scope: "folder", from: {}, to: { circular: true } },
  ],
  options: {
    includeOnly: "^www/",
    // Imports of types count too.
    tsPreCompilationDeps: true,
  },
};
