--TEST--
GroupCache refuses a table that each FPM worker has to itself
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(['zm_cache' => false], pool: ['php_admin_value[extension]' => Php::extension()]);
echo $fpm->get($fpm->page('try { new ZM\Cache\GroupCache(); } catch (Exception $error) { echo $error->getMessage(); }')), "\n";
?>
--EXPECTF--
loaded by an FPM pool file without zm_cache.shm_path, so each worker has a table and locks of its own. %s
