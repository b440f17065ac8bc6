import { expect, it, vi } from 'vitest';
import { generateId } from './id.ts';

it('makes distinct ids of 16 digits that sort in their order, also if the clock goes back', () => {
  const now = vi.spyOn(Date, 'now');
  const ids = [1.8e12, 1.8e12 + 1, 1.7e12, 1.9e12].flatMap((time) => {
    now.mockReturnValue(time);
    return Array.from({ length: 1000 }, generateId);
  });
  now.mockRestore();
  expect(ids.filter((id) => !/^[0-9a-z]{16}$/.test(id))).toEqual([]);
  expect([...new Set(ids)].sort()).toEqual(ids);
});
