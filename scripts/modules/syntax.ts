import ts from 'typescript';

export type Symbols = readonly (ts.Symbol | undefined)[];

/** All that lies below these nodes, in the order of the text. */
export function nodesOf(roots: readonly ts.Node[]): ts.Node[] {
  const nodes: ts.Node[] = [];
  function add(node: ts.Node): void {
    nodes.push(node);
    ts.forEachChild(node, add);
  }
  for (const root of roots) ts.forEachChild(root, add);
  return nodes;
}

export const isOwn = (node: ts.Node): boolean => !node.getSourceFile().isDeclarationFile;

export const isMember = (node: ts.Node): boolean =>
  ts.isClassElement(node) || ts.isTypeElement(node) || ts.isParameterPropertyDeclaration(node, node.parent);

/** The name of the property that a node declares, reads or writes, or else ''. */
export function propertyOf(node: ts.Node): string {
  const destructured = ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken;
  const named = isMember(node) || ts.isPropertyAccessExpression(node) || ts.isObjectLiteralExpression(node.parent);
  const { name, propertyName = name } = node as ts.BindingElement;
  return (destructured || named) && propertyName && 'text' in propertyName ? propertyName.text : '';
}

export const isPrivate = (node: ts.Node): boolean =>
  (ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Private) !== 0;

/** The members that a use of a property may mean. A key of an object literal means the one that is expected there. */
export function symbolsMeant(checker: ts.TypeChecker, use: ts.Node): Symbols {
  if (ts.isPropertyAccessExpression(use)) return [checker.getSymbolAtLocation(use.name)];
  const { parent } = use;
  const type = ts.isObjectLiteralExpression(parent)
    ? checker.getContextualType(parent)
    : checker.getTypeAtLocation(parent);
  return (type?.isUnion() ? type.types : [type]).map((each) => each?.getProperty(propertyOf(use)));
}
