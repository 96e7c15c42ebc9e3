--TEST--
A file that is a mount point is saved in place, and outlasts a full disk and SIGKILL
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessMounts();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

// As in a container with a read-only root and a single-file volume.
$volume = new PersistenceFile('{"k": "old"}');
$file = new PersistenceFile('');
$mounts = "mount --bind -o ro \$folder \$folder; mount --bind $volume->path \$file";
foreach (['str_repeat("long", 100)', '"short"'] as $value) {
    echo $file->runMounted($mounts, "Show::values(LightCache::set('k', $value), LightCache::savePersistence());");
    Show::values(strlen($volume->flat()['k']));
}

echo $file->runMounted('mkdir disk; mount -t tmpfs -o size=16k none disk; echo {} >disk/f; mount --bind disk/f $file', <<<'PHP'
    LightCache::set('k', str_repeat('x', 30000), -2);
    Show::values(LightCache::savePersistence(), LightCache::$last_error, file_get_contents($argv[1]));
    LightCache::removePersistence('k');
    PHP);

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
    Show::values($lost, LightCache::savePersistence(), $isUnfinished());
    PHP, ['max_strlen' => 0]);
?>
--EXPECT--
true true
400
true true
5
false "saving DIR/_cache.json: cannot write: No space left on device (os error 28)" "{}\n"
0 true false
