// The package for JavaScript beside Faker. Prints a Markdown row.
import { faker } from "@faker-js/faker/locale/en";

import { generate } from "../packages/installed.mjs";

const USERS = 10_000;
const RUNS = 5;

const { attributes } = (await generate("town")).recipe.people;

/** The same fields as `town` has, with the same frequencies. Faker makes no links. */
function fakeUsers() {
  const valuesOf = (name) => attributes.find((attribute) => attribute.name === name).values;
  const drawn = (name) => {
    const weighted = valuesOf(name).map(({ name, frequency }) => ({ value: name, weight: frequency }));
    return () => faker.helpers.weightedArrayElement(weighted);
  };
  const [gender, occupation, relationship, neighbourhood] = ["Gender", "Occupation", "Relationship", "Neighbourhood"].map(drawn);
  const interests = valuesOf("Interests").map(({ name }) => name);
  return Array.from({ length: USERS }, (_, id) => {
    const Gender = gender();
    const name = { firstName: faker.person.firstName(Gender === "non-binary" ? undefined : Gender), lastName: faker.person.lastName() };
    return {
      id,
      Name: `${name.firstName} ${name.lastName}`,
      Handle: faker.internet.username(name),
      Email: faker.internet.email(name),
      Age: faker.number.int({ min: 18, max: 90 }),
      Gender,
      Occupation: occupation(),
      Relationship: relationship(),
      Neighbourhood: neighbourhood(),
      Interests: faker.helpers.arrayElements(interests, { min: 1, max: 3 }).join("|"),
      Income: faker.number.int({ min: 0, max: 200_000 }),
      Joined: faker.date.past({ years: 10 }).toISOString().slice(0, 10),
      community: faker.number.int(7),
      degree: faker.number.int(100),
      authority: faker.number.float({ fractionDigits: 6 }),
      role: faker.helpers.arrayElement(["seed", "neighbour", "other"]),
      class: faker.helpers.arrayElement(["NO", "YES"]),
    };
  });
}

async function throngUsers(seed) {
  const { users, links } = await generate("town", { users: USERS, seed });
  return links.length > 0 && users;
}

const [times, fields] = [[[], []], []];
for (let run = 0; run < RUNS; run++) {
  for (const [at, make] of [throngUsers, fakeUsers].entries()) {
    const start = performance.now();
    fields[at] = Object.keys((await make(run))[0]).sort().join();
    times[at].push(performance.now() - start);
  }
}
if (fields[0] !== fields[1]) throw new Error(`the fields differ: ${fields.join(" and ")}`);
const [ours, theirs] = times.map((all) => all.toSorted((a, b) => a - b)[RUNS >> 1]);
const cells = [`${ours.toFixed(0)} ms`, `Faker ${theirs.toFixed(0)} ms`, `${(theirs / ours).toFixed(2)}×`, `1×: ${ours <= theirs ? "met" : "MISSED"}`];
console.log(`| 10,000 users of \`town\` with their links, in Node | ${cells.join(" | ")} |`);
