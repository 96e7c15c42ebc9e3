--TEST--
Loaded by an FPM pool file, workers share the table at shm_path, or say that they do not
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

/** Asks each of two workers once: the first holds its request until the second has answered. */
$try = function (string $name, array $pool, array $ini = []): array {
    $folder = TempDir::create();
    $inFolder = fn (array $settings): array => str_replace('PATH', "$folder/table", $settings);
    $ini = $inFolder($ini) + ['zm_cache' => false, 'zm_cache.memory' => '2M'] + Php::opcache();
    $fpm = new Fpm($ini, pool: $inFolder($pool) + ['catch_workers_output' => 'no']);
    $page = $fpm->page(<<<'PHP'
        class Own extends ZM\Cache\SimpleCache {}
        $count = ZM\Store\LightCache::increment('n');
        touch("$_GET[folder]/" . getmypid() . '.seen');
        for ($end = time() + 60; count(glob("$_GET[folder]/*.seen")) < 2 && time() < $end; usleep(1000));
        preg_match('/^zm_cache_warnings (\d+)/m', ZM\Cache\Status::prometheus(), $metric);
        echo json_encode([$count, ZM\Cache\Status::get()['warnings'], (int) $metric[1], (new Own())->set('key', 1)]);
        PHP);
    $responses = $fpm->getMany($page, count: 2, concurrency: 2, query: ['folder' => $folder]);
    [, $warnings, $metric, $isSet] = $responses[0]->json();
    $counts = array_map(fn ($response) => $response->json()[0], $responses);
    sort($counts);
    $logged = array_map(fn ($response) => substr_count($response->stderr, 'zm_cache: '), $responses);
    $later = $fpm->send($page, ['folder' => $folder])->response();
    Show::values($name, $counts, $metric, $logged, $later->stderr, $later->json()[1] === $warnings && $isSet, $fpm->crashes());
    $fpm->stop();
    return $warnings;
};
$load = ['php_value[extension]' => Php::extension()];
$loadAsAdmin = ['php_admin_value[extension]' => Php::extension()];
$path = ['php_admin_value[zm_cache.shm_path]' => 'PATH'];

echo $try('no path', $loadAsAdmin)[0], "\n";
$try('path in php.ini', $loadAsAdmin, ['zm_cache.shm_path' => 'PATH']);
$try('path below', $load + $path);
$try('path above', $path + $load);
$try('admin, path above', $path + $loadAsAdmin);
// FPM applies these lines from the last to the first, and discards a setting that no extension knows yet.
$try('admin, path below', $loadAsAdmin + $path);
echo $try('too late', $path + ['php_admin_value[zm_cache.memory]' => '2M'], ['extension' => Php::extension()])[0], "\n";
echo $try('psr', $load + $path + ['php_admin_value[zm_cache.psr]' => 0])[0], "\n";
?>
--EXPECT--
"no path" [1,1] 1 [1,1] "" true []
loaded by an FPM pool file without zm_cache.shm_path, so each worker has a table and locks of its own. Load the extension in php.ini instead; or load it with php_value[extension], which FPM applies first, and set php_admin_value[zm_cache.shm_path]
"path in php.ini" [1,2] 0 [0,0] "" true []
"path below" [1,2] 0 [0,0] "" true []
"path above" [1,2] 0 [0,0] "" true []
"admin, path above" [1,2] 0 [0,0] "" true []
"admin, path below" [1,1] 1 [1,1] "" true []
"too late" [1,2] 1 [1,1] "" true []
zm_cache.shm_path has no effect in a pool file or a virtual host, as the extension has started by then. Set it in php.ini
"psr" [1,2] 1 [1,1] "" true []
zm_cache.psr has no effect in a pool file or a virtual host, as the extension has started by then. Set it in php.ini
