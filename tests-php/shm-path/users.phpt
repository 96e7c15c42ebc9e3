--TEST--
shm_group lets other users in; without it they are refused, and so is a file that they planted
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessRoot();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$folder = TempDir::create();
chmod($folder, 01777);
copy(Php::extension(), "$folder/zm_cache.so");
$as = function (string $user, string $file, string $group = '') use ($folder): void {
    $ini = ['zm_cache' => false, 'extension' => "$folder/zm_cache.so", 'zm_cache.memory' => '1M'];
    $ini += ['zm_cache.shm_path' => "$folder/$file", 'zm_cache.shm_group' => $group];
    $code = 'echo "\n", ZM\Store\LightCache::increment("runs") ?: explode("used: ", ZM\Store\LightCache::$last_error)[1];';
    ['uid' => $uid, 'gid' => $gid] = posix_getpwnam($user);
    $command = ['setpriv', "--reuid=$uid", "--regid=$gid", '--clear-groups', PHP_BINARY, ...Php::options($ini), '-r', $code];
    echo "$user: ", substr(strrchr((new Process($command))->wait()->stdout, "\n"), 1), "\n";
};
$as('root', 'private');
$as('www-data', 'private');
$as('www-data', 'shared', 'www-data');
$as('root', 'shared', 'www-data');
$as('nobody', 'shared', 'www-data');
$as('root', 'private', 'www-data');
$as('www-data', 'private', 'www-data');
$as('nobody', 'planted');
$as('root', 'planted', 'www-data');
?>
--EXPECT--
root: 1
www-data: Permission denied (os error 13); to share it between users, set zm_cache.shm_group
www-data: 1
root: 2
nobody: Permission denied (os error 13); add this user to the group www-data, which zm_cache.shm_group names
root: 2
www-data: 3
nobody: 1
root: another user owns it, and its group is not zm_cache.shm_group
