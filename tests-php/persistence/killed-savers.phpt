--TEST--
200 SIGKILLs during saves always leave a whole file, and block nobody
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
LightCache::init(['persistence_path' => $file->path, 'auto_save_interval' => 0]);
$keys = array_map(fn (int $i): string => "k$i", range(1, 300));
$fill = function () use ($keys): void {
    $round = LightCache::increment('round');
    array_map(fn (string $key) => LightCache::set($key, [$round, str_repeat('x', 500)], -2), $keys);
};
$fill();
LightCache::savePersistence();
$torn = $stale = $caughtWriting = 0;
for ($kill = 0; $kill < Stress::size(short: 200, long: 3000); $kill++) {
    LightCache::unset('saved');
    $saver = new Fork(function () use ($fill): void {
        while (true) {
            $fill();
            LightCache::savePersistence() && LightCache::set('saved', LightCache::get('round'));
        }
    });
    Wait::until(fn () => LightCache::get('saved'), 'a save');
    // Every other kill is aimed at the moment when the new file is being written.
    $kill % 2 === 0 ? usleep(mt_rand(0, 5000)) : Wait::until(fn () => count($file->listing()) > 1, 'a new file');
    $saver->kill();
    $caughtWriting += count($file->listing()) - 1;
    $rounds = array_column($file->flat(), 0);
    $torn += (int) (count($rounds) !== count($keys) || min($rounds) !== max($rounds));
    $stale += (int) ($rounds[0] < LightCache::get('saved'));
}
$fill();
Show::fact('torn files', $torn);
Show::fact('stale files', $stale);
Show::fact('a kill met a write', $caughtWriting > 0);
Show::fact('saved afterwards', LightCache::savePersistence());
Show::fact('the folder', $file->listing());
Show::fact('the file has the last round', array_unique(array_column($file->flat(), 0)) === [LightCache::get('round')]);
LightCache::init(['persistence_path' => '']);
?>
--EXPECT--
torn files: 0
stale files: 0
a kill met a write: true
saved afterwards: true
the folder: ["_cache.json"]
the file has the last round: true
