--TEST--
The master and the workers of a pool with chroot save to the same file
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessRoot();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

function jail(string $owner = 'www-data'): string
{
    $jail = TempDir::create();
    mkdir("$jail/state");
    file_put_contents("$jail/state/cache.json", '{"loaded": 1}');
    chown("$jail/state", $owner);
    chown("$jail/state/cache.json", $owner);
    file_put_contents("$jail/page.php", '<?php ' . PersistenceFile::PRELUDE . <<<'PHP'
        isset($_GET['init']) && @LightCache::init(['persistence_path' => $_GET['init']]);
        LightCache::set('early', 1, -2);
        echo json_encode([LightCache::get('loaded'), LightCache::savePersistence() ?: LightCache::$last_error]);
        LightCache::set('late', 1, -2);
        PHP);
    return $jail;
}

function start(string $jail, string $path, int $interval = 0): Fpm
{
    $ini = ['zm_cache.light_cache.persistence_path' => $path, 'zm_cache.light_cache.auto_save_interval' => $interval];
    return new Fpm($ini, pool: ['chroot' => $jail], user: 'www-data');
}

function keys(string $path): string
{
    return implode(' ', array_keys(json_decode(file_get_contents($path), true), 1, true));
}

$cases = [
    'php.ini' => ['JAIL/state/cache.json', null],
    'php.ini, through a link' => ['LINKS/state/cache.json', null],
    'php.ini, as the workers see it' => ['/state/cache.json', null],
    'init()' => ['', '/state/cache.json'],
    'both' => ['JAIL/state/cache.json', '/state/cache.json'],
    'init(), with ..' => ['', '/../../state/cache.json'],
    'init(), through a link' => ['', '/link/cache.json'],
];
foreach ($cases as $name => [$path, $init]) {
    [$jail, $links] = [jail(), TempDir::create()];
    symlink("$jail/state", "$links/state");
    symlink('/state', "$jail/link");
    $fpm = start($jail, strtr($path, ['JAIL' => $jail, 'LINKS' => $links]));
    echo "$name: ", $fpm->get('/page.php', ['init' => $init]), ' ';
    $fpm->stop(SIGTERM);
    Show::values(keys("$jail/state/cache.json"), str_contains($fpm->log(), 'zm_cache:'));
}

$fpm = start($jail = jail(), '/state/cache.json', interval: 1);
$fpm->get('/page.php');
Wait::until(fn () => str_contains(keys("$jail/state/cache.json"), 'late'), "the master's timer");
$fpm->reload();
echo 'after a reload: ', $fpm->get('/page.php'), "\n";
$fpm->stop();

$outside = new PersistenceFile('{"loaded": 1}');
$fpm = start(jail(), $outside->path);
echo 'outside: ', str_replace($outside->folder, 'DIR', stripslashes($fpm->get('/page.php'))), ' ';
$fpm->stop();
Show::values(keys($outside->path));

// A worker cannot make its master write where it could not: in root's folder, or outside the jail.
$outside = new PersistenceFile('{"loaded": 1}');
chown($outside->folder, 'www-data');
foreach (['/state/cache.json', $outside->path, '/../' . basename($outside->folder) . '/_cache.json', '/out/_cache.json'] as $init) {
    $fpm = start($jail = jail('root'), '');
    symlink($outside->folder, "$jail/out");
    $fpm->get('/page.php', ['init' => $init]);
    $fpm->stop();
    Show::values(keys("$jail/state/cache.json"), keys($outside->path), str_contains($fpm->log(), 'zm_cache: saving'));
}
?>
--EXPECT--
php.ini: [1,true] "early late loaded" false
php.ini, through a link: [1,true] "early late loaded" false
php.ini, as the workers see it: [1,true] "early late loaded" false
init(): [1,true] "early late loaded" false
both: [1,true] "early late loaded" false
init(), with ..: [1,true] "early late loaded" false
init(), through a link: [1,true] "early late loaded" false
after a reload: [1,true]
outside: [1,"saving DIR/_cache.json: it is outside this process's chroot, so only the master can save it"] "early late loaded"
"loaded" "loaded" true
"loaded" "loaded" true
"loaded" "loaded" true
"loaded" "loaded" true
