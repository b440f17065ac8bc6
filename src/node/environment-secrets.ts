import { valueFault, type Secret, type SecretStore } from '../engine/secrets/store.ts';
import { messageOf } from '../flow/errors.ts';
import { parseOrigins } from '../flow/origins.ts';
import { isSecretName, secretKey } from '../flow/secrets.ts';

const PREFIX = 'MILLRACE_SECRET_';
const SUFFIX = '_ORIGINS';

export const variableOf = (name: string) => PREFIX + secretKey(name);

function secretOf(variable: string, value: string, origins = ''): Secret {
  const secret = { name: variable.slice(PREFIX.length), value, origins: [] };
  const fault = valueFault(value);
  if (fault) return { ...secret, fault: `${variable} ${fault}.` };
  try {
    return { ...secret, origins: parseOrigins(origins) };
  } catch (error) {
    return { ...secret, fault: `In ${variable}${SUFFIX}: ${messageOf(error)}` };
  }
}

/** Each `MILLRACE_SECRET_<NAME>`, bound to `MILLRACE_SECRET_<NAME>_ORIGINS`. No other variable is in reach. */
export function environmentSecrets(environment: NodeJS.ProcessEnv): SecretStore {
  const isBinding = (variable: string) =>
    variable.endsWith(SUFFIX) && variable.slice(0, -SUFFIX.length) in environment;
  return {
    list: () =>
      Promise.resolve(
        Object.keys(environment).flatMap((variable) => {
          const isOurs = variable.startsWith(PREFIX) && isSecretName(variable.slice(PREFIX.length));
          // A CI service sets a secret that it lacks to nothing.
          const value =
            isOurs && !isBinding(variable) && environment[variable]?.replace(/\r?\n$/, '');
          return value ? secretOf(variable, value, environment[variable + SUFFIX]) : [];
        }),
      ),
    howToAdd({ name, origin, local }) {
      const variable = variableOf(name);
      if (local) return `Set ${variable} to its value.`;
      const where = origin ?? 'where it may be sent, such as https://api.example.com';
      return `Set ${variable} to its value, and ${variable}${SUFFIX} to ${where}.`;
    },
    howToAllow: (name, origin) => `To allow it, add ${origin} to ${variableOf(name)}${SUFFIX}.`,
  };
}
