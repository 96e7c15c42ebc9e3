<?php

declare(strict_types=1);

namespace ZM\Cache\Test\WordPress;

use ZM\Cache\Test\Seeded;

/** Seeded calls such as plugins make. Runs inside WordPress, and gives pairs of a call and its answer. */
final class Edits
{
    /** The database keeps a transient's old end when it is set again without one, so each name has one kind. */
    private const TRANSIENTS = ['lasting' => [0], 'token' => [3600, 3600, -30], 'feed' => [3600, -1]];

    private readonly Seeded $seeded;

    public function __construct(int $seed)
    {
        $this->seeded = new Seeded($seed);
    }

    /** @return list<array{string, mixed}> */
    public function any(): array
    {
        return array_map(fn (): array => self::call(...$this->next()), range(1, 50));
    }

    /** @return list<array{string, mixed}> */
    public function brief(): array
    {
        return [self::call('set_transient', 'token', 'brief', 1), self::call('set_site_transient', 'feed', 'brief', 1)];
    }

    /** @return list<array{string, mixed}> */
    public function flush(): array
    {
        return [self::call('wp_cache_flush')];
    }

    /** @return list<array{string, mixed}> */
    public function transients(): array
    {
        $both = static fn (string $name): array
            => [self::call('get_transient', $name), self::call('get_site_transient', $name)];
        return array_merge(...array_map($both, array_keys(self::TRANSIENTS)));
    }

    /** @return list<mixed> A function and its arguments. */
    private function next(): array
    {
        $word = 'word ' . $this->seeded->int(0, 5);
        $value = $this->seeded->pick([$word, $word, [$word], (object) ['word' => $word]]);
        $name = $this->seeded->pick(['colour', 'size', 'shape']);
        [$type, $id] = $this->seeded->pick([['post', 1], ['post', 2], ['user', 1], ['term', 1]]);
        $transient = $this->seeded->pick(array_keys(self::TRANSIENTS));
        $kind = $this->seeded->pick(['transient', 'site_transient']);
        return $this->seeded->pick([
            ['get_option', $name],
            ['get_option', $name],
            ['update_option', $name, $value],
            ['add_option', $name, $value, '', $this->seeded->pick([true, false])],
            ['delete_option', $name],
            ['get_metadata', $type, $id, $name],
            ['update_metadata', $type, $id, $name, $word],
            ['delete_metadata', $type, $id, $name],
            ['get_post_field', 'post_title', 1],
            ['wp_update_post', ['ID' => 1, 'post_title' => $word]],
            ['get_posts', ['meta_key' => $name, 'meta_value' => $word, 'post_type' => 'any', 'fields' => 'ids']],
            ["get_$kind", $transient],
            ["get_$kind", $transient],
            ["set_$kind", $transient, $value, $this->seeded->pick(self::TRANSIENTS[$transient])],
            ["set_$kind", $transient, $value, $this->seeded->pick(self::TRANSIENTS[$transient])],
            ["delete_$kind", $transient],
        ]);
    }

    /** What a transient's write returns says whether a row changed, so it differs with any object cache. */
    private static function call(string $function, mixed ...$arguments): array
    {
        $answer = $function(...$arguments);
        $isComparable = !preg_match('/^(set|delete)_.*transient/', $function);
        return [$function . json_encode($arguments), $isComparable ? serialize($answer) : null];
    }
}
