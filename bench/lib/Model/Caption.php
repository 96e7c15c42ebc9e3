<?php

declare(strict_types=1);

namespace ZM\Cache\Bench\Model;

/** A translatable text, of which a CMS caches thousands. Each write calls its hook. */
final class Caption
{
    /** @var array<string, string> */
    protected array $placeholders = [];
    protected ?string $translation = null;

    public function __construct(protected string $source)
    {
    }

    /** @return list<string> */
    public function __sleep(): array
    {
        return ['source', 'placeholders'];
    }
}
