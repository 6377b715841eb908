// Finds the names of members that nothing outside the library's own code can see. A user's minifier must keep every
// property name, so the build shortens these for it. A name changes everywhere or nowhere, which keeps the library
// consistent with itself, and one doubtful use anywhere keeps the name.
import ts from 'typescript';
import { PRIVATE_SUFFIX, privateUses } from './private-members.js';
import { isMember, isOwn, isPrivate, nodesOf, propertyOf, type Symbols, symbolsMeant } from './syntax.js';

/** Where objects are stored, sent to threads, or handed to packages and the platform. */
const BOUNDARY: RegExp = /\/src\/(batch|core|report)\//;
/** The language calls members by name too: `next`, `then`, `toJSON`. */
const LANGUAGE: RegExp = /\/lib\.es(?![^/]*intl)[^/]*$/;
/** How every WebAssembly module begins, in base64. */
const WASM_MAGIC: string = 'AGFzbQ';

/** Whether a declaration may describe something that can be copied or stored, which no class or method can. */
function mayBeData(node: ts.Node): boolean {
  const hasMethods = ts.isInterfaceDeclaration(node) && node.members.some(ts.isMethodSignature);
  return isOwn(node) && !hasMethods && !ts.isClassDeclaration(node);
}

/** A member of a class that the published types leave out. */
function isHidden(node: ts.Node): boolean {
  const inClass = isMember(node) && (ts.isClassLike(node.parent) || ts.isParameter(node));
  return inClass && (isPrivate(node) || ts.isInternalDeclaration(node));
}

/** The members of all types that these symbols lead to, through the declarations that `enters` allows. */
function membersReached(checker: ts.TypeChecker, symbols: Symbols, enters: (node: ts.Node) => boolean): string[] {
  const names: string[] = [];
  const declarations = new Set<ts.Node>();
  function reach(symbol: ts.Symbol | undefined): void {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const declaration of target?.declarations ?? []) if (enters(declaration)) declarations.add(declaration);
  }
  function read(node: ts.Node): void {
    if (ts.isBlock(node) || isHidden(node)) return;
    if (isMember(node)) names.push(propertyOf(node));
    if (ts.isTypeReferenceNode(node)) reach(checker.getSymbolAtLocation(node.typeName));
    if (ts.isTypeQueryNode(node)) reach(checker.getSymbolAtLocation(node.exprName));
    if (ts.isExpressionWithTypeArguments(node)) reach(checker.getSymbolAtLocation(node.expression));
    if (ts.isImportTypeNode(node)) reach(checker.getSymbolAtLocation(node.qualifier ?? node));
    ts.forEachChild(node, read);
  }
  symbols.forEach(reach);
  for (const declaration of declarations) read(declaration);
  return names;
}

/** What a string may name, as a key, as generated code or as a WebAssembly module. */
function namesInText(node: ts.Node): string[] {
  if (!ts.isStringLiteral(node) && !ts.isTemplateLiteralToken(node)) return [];
  const { text, parent } = node;
  if (ts.isLiteralTypeNode(parent) || ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent)) return [];
  if (text.startsWith(WASM_MAGIC)) {
    return WebAssembly.Module.exports(new WebAssembly.Module(Buffer.from(text, 'base64'))).map(({ name }) => name);
  }
  // A word that follows another is prose or a variable, unless it defines a method, as in `get size()`.
  return text.match(/(?<!\w |[\w$])[\w$]+|[\w$]+(?=\()/g) ?? [];
}

/** Whether a use is known to mean a member that the library declares. */
function meansOwnMember(checker: ts.TypeChecker, use: ts.Node): boolean {
  const declarations = symbolsMeant(checker, use).flatMap((symbol) => symbol?.declarations ?? []);
  return declarations.length > 0 && declarations.every((each) => isOwn(each) && isMember(each));
}

export interface Members {
  /** The names that may change, the most used first. */
  readonly internal: readonly string[];
  /** Where a name is one of those only once it is marked as private. */
  readonly marked: readonly ts.Node[];
  /** Every name that is or may be that of a property. */
  readonly taken: ReadonlySet<string>;
}

/** `entries` are the files whose exports are public. */
export function internalMembers(program: ts.Program, entries: readonly string[]): Members {
  const checker = program.getTypeChecker();
  const files = program.getSourceFiles();
  const nodes = nodesOf(files.filter((file) => isOwn(file) && !file.fileName.includes('/src/cli')));
  const boundary = nodes.filter((node) => BOUNDARY.test(node.getSourceFile().fileName));
  const symbolOf = (node: ts.Node | undefined): ts.Symbol | undefined => node && checker.getSymbolAtLocation(node);
  const exported = entries.flatMap((entry) =>
    checker.getExportsOfModule(symbolOf(program.getSourceFile(entry)) as ts.Symbol),
  );
  const sent = boundary.filter(ts.isTypeReferenceNode).map(({ typeName }) => symbolOf(typeName));
  const kept = new Set([
    '',
    ...membersReached(checker, exported, isOwn),
    ...membersReached(checker, sent, mayBeData),
    ...boundary.filter((node) => isMember(node) && !isPrivate(node)).map(propertyOf),
    ...nodes.flatMap(namesInText),
    ...nodesOf(files.filter(({ fileName }) => LANGUAGE.test(fileName))).map(propertyOf),
  ]);

  const declared = nodes.filter(isMember).map(propertyOf);
  const uses = new Map(declared.filter((name) => !kept.has(name)).map((name) => [name, 0]));
  for (const node of nodes) {
    const name = propertyOf(node);
    const count = uses.get(name);
    if (count === undefined || isMember(node)) continue;
    if (meansOwnMember(checker, node)) uses.set(name, count + 1);
    else uses.delete(name);
  }
  const marked = privateUses(checker, nodes, uses.keys());
  for (const name of marked.map((use) => propertyOf(use) + PRIVATE_SUFFIX)) uses.set(name, (uses.get(name) ?? 0) + 1);
  const internal = [...uses].sort(([, first], [, second]) => second - first).map(([name]) => name);
  return { internal, marked, taken: new Set([...kept, ...nodes.map(propertyOf)]) };
}
