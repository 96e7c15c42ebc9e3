--TEST--
A file that is a mount point outlasts SIGKILL during a save
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessMounts();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

// As in a container with a read-only root and a single-file volume.
$volume = new PersistenceFile('{"k": "old"}');
$file = new PersistenceFile('');
$mounts = "mount --bind -o ro \$folder \$folder; mount --bind $volume->path \$file";
echo $file->runMounted($mounts, <<<'PHP'
    use ZM\Cache\Test\Php;
    $ini = ['zm_cache.light_cache.persistence_path' => $argv[1], 'zm_cache.light_cache.max_strlen' => 0];
    $isUnfinished = fn (): bool => str_contains(file_get_contents($argv[1]), "\0");
    $save = function (): void {
        $round = LightCache::increment('round', 1, -2);
        LightCache::set('k', str_repeat("$round ", 20000 * (1 + $round % 3)));
        LightCache::savePersistence() && LightCache::set('saved', $round);
    };
    $check = 'use ZM\Store\LightCache; $round = LightCache::get("round");
        echo LightCache::get("k") === str_repeat("$round ", 20000 * (1 + $round % 3)) ? $round : 0; exit;';
    $save();
    for ($caught = $lost = 0; $caught < 15; $caught += (int) $wasUnfinished) {
        $saver = new Fork(function () use ($save): void {
            while (true) {
                $save();
            }
        });
        Wait::until($isUnfinished, 'a save to begin');
        usleep(mt_rand(0, 3000));
        $saver->kill();
        $wasUnfinished = $isUnfinished();
        $lost += (int) ((int) Php::run($check, $ini)->output() < LightCache::get('saved'));
    }
    Show::fact('kills that lost a save', $lost);
    Show::fact('saved afterwards', LightCache::savePersistence());
    Show::fact('still unfinished', $isUnfinished());
    PHP, ['max_strlen' => 0]);
?>
--EXPECT--
kills that lost a save: 0
saved afterwards: true
still unfinished: false
