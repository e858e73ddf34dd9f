// A user's program. The tests type-check it against the packed package, and run it in Node and in a browser.
import { analyze, checkEquiv, load, MahaError, simulate, translate, write } from "maha";

const SHOP = `
kind: smpl
parameters: { drying: 4 }
inputs: { u: { default: 0 } }
output: { done: paint }
modes:
  small: { next: { cut: "max(cut, u) + 2", paint: "max(cut', paint) + 1" } }
  large: { next: { cut: "max(cut, u) + 3", paint: "max(cut', paint) + drying" } }
`;

const PLANNED = {
  kind: "smpl",
  inputs: ["u", "r"],
  next: { x: "max(x, u) + 3" },
  output: { y: "x" },
  controller: { type: "mpc", sets: ["u"], initial: { u: 0 }, due: { y: "r" }, horizon: 2, lambda: 0.1 },
};

const XML = `<sdf3 type="sdf"><applicationGraph><sdf name="g">
  <actor name="a"><port name="i" type="in" rate="1"/><port name="o" type="out" rate="1"/></actor>
  <channel name="c" srcActor="a" srcPort="o" dstActor="a" dstPort="i" initialTokens="1"/></sdf>
  <sdfProperties><actorProperties actor="a"><processor type="p" default="true"><executionTime time="6"/></processor>
  </actorProperties></sdfProperties></applicationGraph></sdf3>`;

function refusal(text: string) {
  try {
    return load(text);
  } catch (error) {
    if (!(error instanceof MahaError)) throw error;
    // @ts-expect-error The codes are a closed union.
    if (error.code === "NO_SUCH_CODE") throw error;
    return [error.code, error.diagnostics[0].line, error.diagnostics[0].column];
  }
}

export async function answers() {
  const shop = load(SHOP, { name: "shop.yaml", set: { drying: 4.5 } });
  const { worst } = await analyze(shop, { only: ["worst"] });
  const run = await simulate(shop, { word: ["small", "large"], input: { u: [0, 2] } });
  const { verdict } = await checkEquiv(shop, await translate("smpl2maha", shop), { relation: "behaviour" });
  const yaml: string = write(shop, "yaml");
  const files = [new TextEncoder().encode(",a,b\na,2,5\nb,3,3\n"), XML, "kind: smpl\n? A\n: [[7]]\n"];
  return {
    worst: worst?.upper,
    done: run.steps.map((step) => step.output[0]),
    verdict,
    keepsFormula: yaml.includes("+ drying"),
    files: await Promise.all(files.map(async (file) => (await analyze(file, { only: ["worst"] })).worst?.upper)),
    plan: (await simulate(PLANNED, { input: { r: [10, 20] } })).steps.map((step) => step.inputs?.u ?? null),
    refusal: refusal("kind: smpl\nnext: { x: x + y }"),
  };
}
