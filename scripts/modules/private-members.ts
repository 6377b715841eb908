// A private member may share its name with a public one, as `cost` and `rows` do. Only its own class can reach it, so
// it is marked there with a suffix, which makes the name one that may be shortened.
import { RolldownMagicString, type TransformResult } from 'rolldown';
import ts from 'typescript';
import { isMember, isPrivate, nodesOf, propertyOf, symbolsMeant } from './syntax.js';

export const PRIVATE_SUFFIX: string = '$';

/** A parameter property is a variable too, so it counts only if its constructor does not name it again. */
function privateMembersOf({ members }: ts.ClassLikeDeclaration): ts.Node[] {
  const parameters = members.filter(ts.isConstructorDeclaration).flatMap((creator) => {
    const words = nodesOf([creator]).filter(ts.isIdentifier);
    return creator.parameters.filter((each) => words.filter(({ text }) => text === propertyOf(each)).length === 1);
  });
  return [...members, ...parameters].filter((each) => isMember(each) && isPrivate(each));
}

/** The names that are reached in ways that are not followed here: `it['name']`, and `({ name } = it)`. */
function namesReachedOtherwise(node: ts.Node): string[] {
  if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression))
    return [node.argumentExpression.text];
  const assigned = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return assigned && ts.isObjectLiteralExpression(node.left) ? nodesOf([node.left]).map(propertyOf) : [];
}

/** The declarations and uses, among these nodes, of the private members whose names are not `internal` already. */
export function privateUses(checker: ts.TypeChecker, nodes: readonly ts.Node[], internal: Iterable<string>): ts.Node[] {
  const skipped = new Set(['', ...internal, ...nodes.flatMap(namesReachedOtherwise)]);
  return nodes.filter(ts.isClassLike).flatMap((owner) => {
    const members = privateMembersOf(owner).filter((member) => !skipped.has(propertyOf(member)));
    const names = new Set(members.map(propertyOf));
    const meansMember = (use: ts.Node): boolean =>
      symbolsMeant(checker, use).some((symbol) => symbol?.declarations?.some((each) => members.includes(each)));
    return nodesOf([owner]).filter(
      (node) => names.has(propertyOf(node)) && (isMember(node) ? members.includes(node) : meansMember(node)),
    );
  });
}

/** A file's code, with the suffix added at these uses in it. */
export function markPrivate(code: string, uses: readonly ts.Node[]): TransformResult {
  if (uses.length === 0) return null;
  const marked = new RolldownMagicString(code);
  for (const use of uses) {
    const { name, propertyName } = use as ts.BindingElement;
    const variable = ts.isBindingElement(use) && !propertyName ? `: ${name.getText()}` : '';
    marked.appendLeft((propertyName ?? name).end, PRIVATE_SUFFIX + variable);
  }
  return { code: marked.toString(), map: marked.generateMap({ hires: 'boundary' }).toString() };
}
