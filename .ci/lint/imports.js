/** A rule that reports whatever `objection(file, specifier, typesOnly)` says of each import, in any of its forms. */
export function importRule(objection) {
  return {
    meta: { type: 'problem', schema: [] },
    create: (context) => ({
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType'(node) {
        // `import { type A }` does not count: it still loads the module.
        const typesOnly = node.type === 'TSImportType' || (node.importKind ?? node.exportKind) === 'type';
        const message = typeof node.source?.value === 'string' && objection(context.filename, node.source.value, typesOnly);
        if (message) context.report({ node: node.source, message });
      },
    }),
  };
}
