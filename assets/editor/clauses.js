// A condition as the form sees it: {negated, join, clauses}, each clause being
// {subject, attribute, operator, value, values, other, otherAttribute}. Subject and other are elements' keys.
"use strict";
{
  const { clauses, model, schema } = window.graphlode.editorParts;
  const MISSING = { "IS NULL": "is missing", "IS NOT NULL": "is present" };
  const EQUALITY = { "=": "is", "<>": "is not" };
  const MEMBERSHIP = { IN: "is one of", "NOT IN": "is none of" };
  const TEXT = { CONTAINS: "contains", "STARTS WITH": "starts with", "ENDS WITH": "ends with" };
  const ORDER = { ">=": "is at least", "<=": "is at most", ">": "is more than", "<": "is less than" };
  const TIME = { ">=": "is on or after", "<=": "is on or before", ">": "is after", "<": "is before" };
  const OPERATORS = {
    number: { ...ORDER, ...EQUALITY, ...MEMBERSHIP, ...MISSING },
    date: { ...TIME, ...EQUALITY, ...MEMBERSHIP, ...MISSING },
    datetime: { ...TIME, ...EQUALITY, ...MEMBERSHIP, ...MISSING },
    text: { ...EQUALITY, ...MEMBERSHIP, ...TEXT, "<": "sorts before", ">": "sorts after", ...MISSING },
    boolean: { ...EQUALITY, ...MISSING },
    list: { CONTAINS: "has", IN: "has one of", "NOT IN": "has none of", ...MISSING },
  };

  const takesNothing = ({ operator }) => operator in MISSING;
  const takesList = ({ operator }) => operator in MEMBERSHIP;
  const takesOther = ({ operator }) => operator in EQUALITY || operator in ORDER;

  function attributes(drawing, key) {
    const element = model.find(drawing, key);
    if (!model.isEdge(element)) return schema.nodeAttributes(element.types);
    const ends = [element.source, element.target].map((variable) => model.node(drawing, variable).types);
    return schema.edgeAttributes(...ends, element.labels);
  }

  function kindOf(drawing, { subject, attribute }) {
    return attributes(drawing, subject).find(({ name }) => name === attribute)?.kind;
  }

  /** The attributes of the element `key` that the clause's own can be compared with. */
  function comparable(drawing, clause, key) {
    const family = (kind) => (kind === "datetime" ? "date" : kind);
    return attributes(drawing, key).filter(
      ({ name, kind }) =>
        family(kind) === family(kindOf(drawing, clause)) && !(key === clause.subject && name === clause.attribute),
    );
  }

  /** Replace each choice that an earlier one has ruled out by the first that is left. */
  function settle(drawing, clause) {
    const among = (names, ...wanted) => wanted.find((name) => names.includes(name)) ?? names[0];
    const namesOf = (list) => list.map(({ name }) => name);
    clause.attribute = among(namesOf(attributes(drawing, clause.subject)), clause.attribute);
    clause.operator = among(Object.keys(OPERATORS[kindOf(drawing, clause)]), clause.operator);
    const others = clause.other && takesOther(clause) ? namesOf(comparable(drawing, clause, clause.other)) : [];
    clause.otherAttribute = among(others, clause.otherAttribute, clause.attribute);
    if (!others.length) clause.other = "";
    return clause;
  }

  const blank = (drawing, subject, attribute) =>
    settle(drawing, { subject, attribute, value: "", values: [], other: "" });
  const listed = ({ values, value }) => [...new Set(value === "" ? values : [...values, value])];

  function isComplete(clause) {
    return (
      takesNothing(clause) ||
      clause.other !== "" ||
      (takesList(clause) ? listed(clause).length > 0 : clause.value !== "")
    );
  }

  const quoted = (name) => `\`${name.replaceAll("`", "``")}\``;

  /** Anything else goes in quotes, and the library reads it as its column's kind or says why it cannot. */
  function literal(value, kind) {
    const isBare = { number: /^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$/, boolean: /^(true|false)$/ }[kind]?.test(value);
    if (kind?.startsWith("date") && /^\d{4}-\d\d-\d\d/.test(value)) {
      return `${value.length > 10 ? "datetime" : "date"}(${JSON.stringify(value)})`;
    }
    return isBare ? value : JSON.stringify(value);
  }

  function clauseText(drawing, clause) {
    const property = (key, name) => `${quoted(model.variableOf(drawing, model.find(drawing, key)))}.${quoted(name)}`;
    const start = `${property(clause.subject, clause.attribute)} ${clause.operator}`;
    const write = (value) => literal(value, kindOf(drawing, clause));
    if (takesNothing(clause)) return start;
    if (takesList(clause)) return `${start} [${listed(clause).map(write).join(", ")}]`;
    return `${start} ${clause.other ? property(clause.other, clause.otherAttribute) : write(clause.value)}`;
  }

  /** The form as conditions' texts. Gives a variable to each edge of `drawing` that it names. */
  function write(drawing, form) {
    const texts = form.clauses.map((clause) => clauseText(drawing, clause));
    const joined = texts.join(` ${form.join} `);
    if (form.negated) return [`NOT (${joined})`];
    return form.join === "AND" ? texts : [joined];
  }

  function readClause(drawing, tree) {
    const isNegated = tree.kind === "Not";
    const { kind, left, operator, right, values } = isNegated ? tree.operand : tree;
    const keyOf = ({ variable }) => model.elements(drawing).find((element) => element.variable === variable).key;
    const operators = isNegated
      ? { In: "NOT IN", IsNull: "IS NOT NULL" }
      : { In: "IN", IsNull: "IS NULL", Comparison: operator };
    if (!operators[kind]) return null;
    const clause = {
      subject: keyOf(left),
      attribute: left.name,
      operator: operators[kind],
      value: "",
      values: values ?? [],
      other: "",
    };
    if (right?.kind) Object.assign(clause, { other: keyOf(right), otherAttribute: right.name });
    else clause.value = right ?? "";
    const settled = settle(drawing, { ...clause });
    return Object.keys(clause).every((field) => clause[field] === settled[field]) ? clause : null;
  }

  /** The form for a condition's tree, or null if the form cannot show it. */
  function read(drawing, tree) {
    const negated = tree.kind === "Not" && !readClause(drawing, tree);
    const body = negated ? tree.operand : tree;
    const found = (body.operands ?? [body]).map((part) => readClause(drawing, part));
    return found.includes(null) ? null : { negated, join: body.kind === "And" ? "AND" : "OR", clauses: found };
  }

  Object.assign(clauses, { OPERATORS, takesNothing, takesList, takesOther, attributes, kindOf, comparable });
  Object.assign(clauses, { blank, settle, isComplete, quoted, write, read });
}
